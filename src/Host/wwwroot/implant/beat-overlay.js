import { el, panel } from "../common/dom.js";
import { followSize, prepare, stroke, write } from "../traces/canvas.js";
import { colourOf } from "./ranking.js";

/** @import { AveragedBeat, Procedure, Site } from "./types.js" */

/** Around the onset: room for the spike, and for the widest paced complex. */
const BEFORE_MS = 70;
const AFTER_MS = 290;
const TICK_MS = 50;
const AXIS_PX = 22;
const USUAL_LEADS = ["II", "V1", "V5"];
const LEADS_SHOWN = 3;
const GRID_COLOUR = "#1a2430";
const TEXT_COLOUR = "#8d9db0";
const OTHERS_OPACITY = 0.55;

/**
 * The x of a time after a beat's onset, and back.
 * @param {number} width
 */
export const overlayAxis = (width) => ({
  xAt: (/** @type {number} */ ms) => ((ms + BEFORE_MS) / (BEFORE_MS + AFTER_MS)) * width,
  msAt: (/** @type {number} */ x) => (x / width) * (BEFORE_MS + AFTER_MS) - BEFORE_MS,
});

/**
 * Draws averaged beats over each other with their onsets lined up, a lane for each lead. The last site stands out.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 * @param {Site[]} sites
 * @param {number} [leadCount]
 */
export function drawBeats(canvas, width, height, sites, leadCount = LEADS_SHOWN) {
  const context = prepare(canvas, width, height);
  const { xAt } = overlayAxis(width);
  const beats = sites.flatMap((site) => (site.average ? [{ beat: site.average, colour: colourOf(site) }] : []));
  const [front, bottom] = [beats.at(-1), height - AXIS_PX];
  for (let ms = 0; ms < AFTER_MS; ms += TICK_MS) {
    stroke(context, GRID_COLOUR, 1, [xAt(ms), 0], [xAt(ms), bottom]);
    write(context, ms ? String(ms) : "0 ms", xAt(ms), height - AXIS_PX / 2, { colour: TEXT_COLOUR, size: 13, align: "center" });
  }
  if (!front) {
    return;
  }

  const names = leadsToShow(front.beat, leadCount);
  names.forEach((name, lane) => {
    const [top, laneHeight] = [(lane * bottom) / names.length, bottom / names.length];
    const samplesOf = (/** @type {AveragedBeat} */ beat) => beat.leads.find((lead) => lead.name === name)?.samples ?? [];
    const all = beats.flatMap(({ beat }) => samplesOf(beat));
    const [low, high] = [Math.min(...all), Math.max(...all)];
    const yOf = (/** @type {number} */ value) => top + laneHeight * (0.95 - (0.9 * (value - low)) / (high - low || 1));
    for (const entry of beats) {
      const { beat, colour } = entry;
      /** @type {[number, number][]} */
      const points = samplesOf(beat).map((value, index) => [xAt((1000 * index) / beat.rateHz - beat.onsetMs), yOf(value)]);
      context.globalAlpha = entry === front ? 1 : OTHERS_OPACITY;
      stroke(context, colour, entry === front ? 3 : 1.5, ...points);
    }
    write(context, name, 8, top + 14, { colour: TEXT_COLOUR, size: 14, weight: 600 });
  });
  context.setLineDash([5, 4]);
  for (const ms of [0, front.beat.offsetMs - front.beat.onsetMs]) {
    stroke(context, front.colour, 1.5, [xAt(ms), 0], [xAt(ms), bottom]);
  }
}

/**
 * @param {AveragedBeat} beat
 * @param {number} count
 */
function leadsToShow({ leads }, count) {
  const names = leads.map((lead) => lead.name);
  const isUsual = (/** @type {string} */ name) => Number(USUAL_LEADS.includes(name.toUpperCase()));
  const wanted = names.toSorted((a, b) => isUsual(b) - isUsual(a)).slice(0, count);
  return names.filter((name) => wanted.includes(name));
}

/** Every site's averaged beat, with the running or selected one in front. */
export class BeatOverlay {
  #canvas = el("canvas", { role: "img", "aria-label": "Averaged beats of the sites" });
  #plot = el("div", { class: "plot" }, this.#canvas);
  /** @type {Site[]} */
  #sites = [];

  element = panel("Averaged beats", [el("span", { class: "muted" }, "lined up at the onset")], this.#plot);

  /** @param {AbortSignal} until */
  constructor(until) {
    followSize(this.#plot, () => this.#draw(), until);
  }

  /**
   * @param {Procedure} procedure
   * @param {Site | null} selected
   */
  show({ baseline, sites, running }, selected) {
    const front = running ?? selected;
    const others = [baseline, ...sites].filter((site) => site?.number !== front?.number);
    this.#sites = [...others, front].filter((site) => site !== null);
    this.#draw();
  }

  #draw() {
    drawBeats(this.#canvas, this.#plot.clientWidth, this.#plot.clientHeight, this.#sites);
  }
}
