import { between, label, rgb, svg } from "./shapes.js";

/** Narrow to wide, from the viridis scale, which stays in order for colour-blind readers and in grey print. */
const RAMP = [
  [253, 231, 37],
  [94, 201, 98],
  [33, 145, 140],
  [59, 82, 139],
  [110, 45, 140],
];

/** Widths that differ by less than the measurement's error must not get colours far apart. */
const LEAST_SPAN_MS = 20;

const [LEGEND_CELLS, CELL_PX] = [20, 6];

/** The colours of QRS widths. */
export class WidthScale {
  #lowMs;
  #highMs;

  /** @param {number[]} widthsMs */
  constructor(widthsMs) {
    this.#lowMs = Math.min(...widthsMs);
    this.#highMs = Math.max(...widthsMs, this.#lowMs + LEAST_SPAN_MS);
  }

  /** @param {number} qrsMs */
  colourOf(qrsMs) {
    const share = (qrsMs - this.#lowMs) / (this.#highMs - this.#lowMs);
    return between(RAMP, Math.max(0, Math.min(1, share)) * (RAMP.length - 1));
  }

  /**
   * @param {number} left
   * @param {number} baseline
   */
  legend(left, baseline) {
    const [barLeft, height] = [left + 32, 10];
    const bar = Array.from({ length: LEGEND_CELLS }, (_, cell) => {
      const fill = rgb(between(RAMP, (cell * (RAMP.length - 1)) / (LEGEND_CELLS - 1)));
      const x = barLeft + cell * CELL_PX;
      return svg("rect", { x, y: baseline - height, width: CELL_PX, height, fill, "shape-rendering": "crispEdges" });
    });
    return [
      ...bar,
      label(String(Math.round(this.#lowMs)), left, baseline),
      label(`${Math.round(this.#highMs)} ms`, barLeft + (LEGEND_CELLS + 1) * CELL_PX, baseline),
    ];
  }
}
