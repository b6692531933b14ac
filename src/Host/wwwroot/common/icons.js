const SVG = "http://www.w3.org/2000/svg";
const BELL = "M5 17h14l-2-3v-4a5 5 0 0 0-10 0v4zM10 20h4";

/** Outlines on a square of 24. */
const PATHS = {
  bell: BELL,
  silenced: `${BELL}M4 4l16 17`,
  warning: "M12 3L2 21h20zM12 10v5M12 18v.5",
  check: "M5 13l4 4L19 7",
  sound: "M4 9v6h4l5 4V5L8 9zM16.5 9a4 4 0 0 1 0 6M19 6a8 8 0 0 1 0 12",
  muted: "M4 9v6h4l5 4V5L8 9zM17 9l5 6M22 9l-5 6",
  plug: "M9 3v5M15 3v5M6 8h12v3a6 6 0 0 1-12 0zM12 17v4",
  previous: "M15 5l-7 7 7 7",
  next: "M9 5l7 7-7 7",
  play: "M7 4l13 8-13 8z",
  pause: "M8 5v14M16 5v14",
  print: "M7 8V3h10v5M7 17H3V8h18v9h-4M7 13h10v8H7z",
  download: "M12 3v12M7 10l5 5 5-5M4 20h16",
  calipers: "M5 4v16M19 4v16M5 12h14M8 9l-3 3 3 3M16 9l3 3-3 3",
  keyboard: "M2 6h20v12H2zM6 10h1M11.5 10h1M17 10h1M8 14h8",
  expand: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

/**
 * A decoration: the control that holds it carries the words.
 * @param {keyof typeof PATHS} name
 */
export function icon(name) {
  const image = document.createElementNS(SVG, "svg");
  image.setAttribute("class", "icon");
  image.setAttribute("viewBox", "0 0 24 24");
  image.setAttribute("aria-hidden", "true");
  image.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", PATHS[name]);
  return image;
}
