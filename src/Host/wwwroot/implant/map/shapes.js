// The report carries this folder's modules as one script. So they import only each other, by single lines, and share no name.

/** @typedef {[x: number, y: number, z: number]} Point Millimetres: to the patient's left, to the head, to the front. */
/** @typedef {(point: Point) => number[]} Projection To x and y on the screen, and a number that grows toward the viewer. */

/**
 * @typedef {object} MappedSite
 * @property {string} name
 * @property {string | null} landmark
 * @property {{ xMm: number, yMm: number, zMm: number } | null} position
 * @property {number | null} qrsMs
 * @property {boolean} chosen
 */

/** @typedef {MappedSite & { qrsMs: number }} MeasuredSite */
/** @typedef {{ site: MeasuredSite, point: Point }} Pin */
/** @typedef {{ title: string, pins: Pin[], scenery: SVGElement[] }} Scene */

/** Every point of a scene lies this near its centre. */
export const SCENE_RADIUS_MM = 58;

export const GREY = [135, 148, 162];

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} [text]
 */
export function svg(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, String(value)));
  element.textContent = text;
  return element;
}

/** @type {(text: string, x: number, y: number, more?: Record<string, string | number>) => SVGElement} */
export const label = (text, x, y, more) => svg("text", { x, y, fill: "currentColor", "font-size": 14, ...more }, text);

/** @type {(from: number[], to: number[], share: number) => number[]} */
export const mix = (from, to, share) => from.map((value, index) => value + (to[index] - value) * share);

/** @type {(rows: number[][], place: number) => number[]} */
export const between = (rows, place) => mix(rows[Math.floor(place)], rows[Math.ceil(place)], place % 1);

/** @type {(colour: number[]) => string} */
export const rgb = (colour) => `rgb(${colour.map(Math.round).join(" ")})`;
