import { PX_PER_MM } from "./canvas.js";

/** @import { Lead, SignalBuffer } from "./signal-buffer.js" */

/**
 * Where and how large one lead is drawn.
 * @typedef {object} Lane
 * @property {Lead} lead
 * @property {number} top
 * @property {number} height
 * @property {number} zeroY
 * @property {number} mmPerUnit Per millivolt, if the lead is calibrated.
 */

/** @typedef {{ low: number, high: number }} Swing */

/** The customary sizes in mm/mV, largest first. */
export const GAINS = [20, 10, 5, 2.5];

export const STANDARD_GAIN = 10;

/** The customary speeds in mm/s, slowest first. */
export const SPEEDS = [12.5, 25, 50];

export const STANDARD_MM_PER_S = 25;

/** The standard size is left for a larger one only if that leaves room for ectopic beats. */
const ENLARGED_SHARE = 0.55;

/** Holds a beat at 30/min. */
const PIECE_SECONDS = 2;

/** A common QRS complex in millivolts, assumed until there is signal. */
const USUAL_SWING = { low: -0.5, high: 1.1 };

/**
 * How far a lead usually swings in a stretch. Taking the upper quartile of its pieces leaves a lone artefact out.
 * @param {SignalBuffer} signal
 * @param {Lead} lead
 * @param {number} fromS
 * @param {number} toS
 * @returns {Swing | null}
 */
export function swingOf(signal, lead, fromS, toS) {
  const [lows, highs] = /** @type {number[][]} */ ([[], []]);
  const [first, length] = [signal.positionOf(fromS), Math.round(PIECE_SECONDS * signal.rateHz)];
  for (let end = signal.positionOf(toS); end > first; end -= length) {
    let [low, high] = [Infinity, -Infinity];
    for (let position = Math.max(first, end - length); position < end; position++) {
      const value = signal.sample(lead, position);
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    if (high > low) {
      lows.push(-low);
      highs.push(high);
    }
  }
  return highs.length > 0 ? { low: -upperQuartile(lows), high: upperQuartile(highs) } : null;
}

/** @param {number[]} values */
function upperQuartile(values) {
  return values.sort((a, b) => a - b)[Math.floor(values.length * 0.75)];
}

/**
 * The customary size at which all of some calibrated leads fit their lanes. They share it, so that they can be compared.
 * @param {(Swing | null)[]} swings
 * @param {number} height
 */
export function fittingGain(swings, height) {
  const largest = Math.max(...swings.map((swing) => (swing ?? USUAL_SWING).high - (swing ?? USUAL_SWING).low));
  const fits = (/** @type {number} */ gain) => gain * largest * PX_PER_MM <= height * (gain > STANDARD_GAIN ? ENLARGED_SHARE : 1);
  return GAINS.find(fits) ?? Math.min(...GAINS);
}

/**
 * Centres a lead in its lane. An uncalibrated one gets the power of two that fits.
 * @param {Lead} lead
 * @param {Swing | null} swing
 * @param {number} top
 * @param {number} height
 * @param {number} mmPerMv
 * @returns {Lane}
 */
export function fitLane(lead, swing, top, height, mmPerMv) {
  const { low, high } = swing ?? USUAL_SWING;
  const mmPerUnit = lead.calibrated ? mmPerMv : 2 ** Math.floor(Math.log2(height / PX_PER_MM / (high - low)));
  return { lead, top, height, mmPerUnit, zeroY: top + height / 2 + ((low + high) / 2) * mmPerUnit * PX_PER_MM };
}
