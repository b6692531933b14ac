import { choice } from "../common/dom.js";
import { Preference } from "../common/preferences.js";
import { PX_PER_MM } from "./canvas.js";
import { GAINS, SPEEDS, STANDARD_MM_PER_S } from "./lanes.js";

const FIT = 0;

/** A shorter sweep would erase each beat before its label arrives. */
const SHORTEST_SWEEP_SECONDS = 4;

const speed = new Preference("sweep-speed", [FIT, ...SPEEDS], FIT);
const size = new Preference("sweep-size", [FIT, ...GAINS], FIT);

/**
 * The speed that a view wants, or else the standard one, halved while the sweep is short. Without a wish, the user's choice wins.
 * @param {number} widthPx
 * @param {number} [wantedMmPerS]
 */
export function sweepMmPerS(widthPx, wantedMmPerS) {
  const fastest = Math.min(wantedMmPerS ?? STANDARD_MM_PER_S, widthPx / PX_PER_MM / SHORTEST_SWEEP_SECONDS);
  return (!wantedMmPerS && speed.value) || (SPEEDS.findLast((mmPerS) => mmPerS <= fastest) ?? SPEEDS[0]);
}

/** The user's size, or null to fit the traces. */
export const chosenGain = () => size.value || null;

/** The controls that set the scale of every sweep. */
export const scaleControls = () => [control("Speed", speed, "mm/s"), control("Size", size, "mm/mV")];

/**
 * @param {string} label
 * @param {Preference<number>} preference
 * @param {string} unit
 */
function control(label, preference, unit) {
  /** @type {[number, string][]} */
  const options = preference.allowed.map((value) => [value, value === FIT ? "Fit" : `${value} ${unit}`]);
  return choice(label, options, preference.value, (value) => preference.choose(value));
}
