import { toast } from "../common/dialogs.js";

/** Our choice: long enough to notice a change on the screen, and to hold back a press that was already under way. */
export const NOTICE_MS = 1500;

/** @typedef {{ left: number, top: number, right: number, bottom: number }} Place */

/**
 * Keeps a click that was aimed at one alarm from landing on another: a row takes no click while it lies where another just lay.
 * @param {HTMLElement} root Holds the rows, which name their alarm in `data-alarm`.
 * @returns {() => void} To be called whenever the rows may have moved.
 */
export function guardMovingRows(root) {
  /** @type {Map<string | undefined, Place>} */
  let places = new Map();
  /** @type {{ alarm: string | undefined, place: Place, untilMs: number }[]} The oldest first. */
  let vacated = [];
  let timer = 0;

  function review() {
    const nowMs = performance.now();
    const rows = [...root.querySelectorAll("li")];
    const present = new Map(rows.map((row) => [row.dataset.alarm, placeOf(row)]));
    const left = [...places].filter(([alarm, place]) => JSON.stringify(place) !== JSON.stringify(present.get(alarm)));
    places = present;
    vacated = [
      ...vacated.filter(({ untilMs }) => untilMs > nowMs),
      ...left.map(([alarm, place]) => ({ alarm, place, untilMs: nowMs + NOTICE_MS })),
    ];
    for (const row of rows) {
      const own = /** @type {Place} */ (present.get(row.dataset.alarm));
      const isHeld = vacated.some(({ alarm, place }) => alarm !== row.dataset.alarm && overlap(place, own));
      row.querySelectorAll("a, button").forEach((control) => (control.ariaDisabled = isHeld ? "true" : null));
    }
    clearTimeout(timer);
    timer = vacated.length > 0 ? setTimeout(review, vacated[0].untilMs - nowMs) : 0;
  }

  root.addEventListener(
    "click",
    (event) => {
      if (event.target instanceof Element && event.target.closest("[aria-disabled]")) {
        event.preventDefault();
        event.stopPropagation();
        toast("The alarms have just moved, so nothing was done. Look, and press again.");
      }
    },
    { capture: true },
  );
  return review;
}

/**
 * Where a row would be if nothing were scrolled, since the user's own scrolling is no surprise.
 * @param {Element} row
 * @returns {Place}
 */
function placeOf(row) {
  const box = row.getBoundingClientRect();
  for (let outer = row.parentElement; outer; outer = outer.parentElement) {
    box.y += outer.scrollTop;
  }
  const [left, top, right, bottom] = [box.left, box.top, box.right, box.bottom].map(Math.round);
  return { left, top, right, bottom };
}

/**
 * @param {Place} a
 * @param {Place} b
 */
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
