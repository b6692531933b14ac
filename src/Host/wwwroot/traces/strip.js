import { timeOfDay } from "../common/format.js";
import { prepare, PX_PER_MM, stroke, write } from "./canvas.js";
import { drawGrid } from "./grid.js";
import { fitLane, STANDARD_GAIN, STANDARD_MM_PER_S, swingOf } from "./lanes.js";
import { LABEL_BAND_PX, Painter, SCALE_MARGIN_PX } from "./painter.js";

/** @import { Lane } from "./lanes.js" */
/** @import { Palette } from "./palette.js" */
/** @import { SignalBuffer } from "./signal-buffer.js" */

/**
 * @typedef {object} StripStyle
 * @property {number} width
 * @property {number} height
 * @property {number} mmPerS
 * @property {number} mmPerMv
 * @property {Palette} palette
 * @property {boolean} bounds Whether to mark each beat's onset, offset and T end.
 * @property {number} [density] Canvas pixels for each CSS pixel.
 */

export const TIME_BAND_PX = 20;

/** The customary 25 mm/s and 10 mm/mV. */
export const STANDARD_SCALE = { mmPerS: STANDARD_MM_PER_S, mmPerMv: STANDARD_GAIN };

const TIME_LABEL_PX = 150;

/**
 * @param {number} width
 * @param {number} mmPerS
 */
export const stripSeconds = (width, mmPerS) => Math.max(0, width - SCALE_MARGIN_PX) / (mmPerS * PX_PER_MM);

/**
 * Draws stored signal on an ECG grid.
 * @param {HTMLCanvasElement} canvas
 * @param {SignalBuffer[]} signals In order of time.
 * @param {number} fromS
 * @param {(timeS: number) => number} clockAt
 * @param {StripStyle} style
 * @returns {Painter | null} That of the signal whose leads are named; null if there is no signal.
 */
export function drawStrip(canvas, signals, fromS, clockAt, style) {
  const { width, height, mmPerS, palette } = style;
  const context = prepare(canvas, width, height, style.density);
  const toS = fromS + stripSeconds(width, mmPerS);
  const xAt = (/** @type {number} */ timeS) => SCALE_MARGIN_PX + (timeS - fromS) * mmPerS * PX_PER_MM;
  const bottom = height - TIME_BAND_PX;

  // Bold lines fall on whole seconds of the clock.
  const firstTickS = fromS - (clockAt(fromS) % 1000) / 1000;
  drawGrid(context, { left: SCALE_MARGIN_PX, right: width, top: LABEL_BAND_PX, bottom }, xAt(firstTickS), palette);
  const labelEvery = Math.ceil(TIME_LABEL_PX / (mmPerS * PX_PER_MM));
  for (let tickS = firstTickS + 1; tickS < toS; tickS++) {
    const second = Math.round(clockAt(tickS) / 1000);
    stroke(context, palette.text, 1, [xAt(tickS), bottom], [xAt(tickS), bottom + 4]);
    if (second % labelEvery === 0 && xAt(tickS) < width - SCALE_MARGIN_PX / 2) {
      write(context, timeOfDay(second * 1000), xAt(tickS), bottom + 12, { colour: palette.text, align: "center" });
    }
  }

  const painters = signals
    .filter((signal) => signal.startS < toS && signal.endS > fromS)
    .map((signal) => new Painter(context, signal, lanesOf(signal, bottom, style.mmPerMv), palette));
  painters.forEach((painter) => painter.draw(fromS, toS, xAt, style.bounds));
  painters.at(0)?.drawScales();
  return painters.at(0) ?? null;
}

/**
 * A calibrated lead's baseline has a fixed place, so that it does not move while the strip does.
 * @param {SignalBuffer} signal
 * @param {number} bottom
 * @param {number} mmPerMv
 * @returns {Lane[]}
 */
function lanesOf(signal, bottom, mmPerMv) {
  const height = (bottom - LABEL_BAND_PX) / signal.leads.length;
  return signal.leads.map((lead, i) =>
    fitLane(
      lead,
      lead.calibrated ? null : swingOf(signal, lead, signal.startS, signal.endS),
      LABEL_BAND_PX + i * height,
      height,
      mmPerMv,
    ),
  );
}
