import { between, GREY, mix, rgb, svg } from "./shapes.js";

/** @import { MeasuredSite, Pin, Point, Projection, Scene } from "./shapes.js" */
/** @import { WidthScale } from "./width-scale.js" */

/** A made-up right ventricle, as slices from the pulmonary valve to the apex: centre x, y, z, half width, half depth. */
const SLICES = [
  [14, 50, 2, 11, 11],
  [12, 39, 3, 13, 13],
  [5, 26, 3, 21, 18],
  [-3, 12, 1, 32, 23],
  [-4, -2, 1, 37, 26],
  [1, -15, 3, 36, 25],
  [11, -27, 6, 29, 20],
  [24, -37, 10, 19, 13],
  [38, -45, 14, 3, 3],
];
const [ROWS_PER_SLICE, COLUMNS] = [3, 24];

/** The septum is the flat back of each slice. */
const SEPTUM_FLATNESS = 0.3;
const SEPTUM_ANGLE = -Math.PI / 2;

/** @type {Record<string, number>} */
const LANDMARK_SLICES = { "outflow-tract": 0.8, "high-septum": 2.5, "mid-septum": 4, "low-septum": 5.7, apex: 7.6 };

/** A wall fades to grey this far from the nearest site, since nothing was measured there. */
const REACH_MM = 20;

const FACET_EDGE = { stroke: rgb(GREY), "stroke-opacity": 0.2, "stroke-width": 0.6 };

/** The wall as four-cornered facets. */
const FACETS = Array.from({ length: (SLICES.length - 1) * ROWS_PER_SLICE * COLUMNS }, (_, index) => {
  const [row, column] = [Math.floor(index / COLUMNS), index % COLUMNS];
  const at = (/** @type {number} */ down, /** @type {number} */ round) =>
    wallAt((row + down) / ROWS_PER_SLICE, (2 * Math.PI * (column + round)) / COLUMNS);
  return { corners: [at(0, 0), at(0, 1), at(1, 1), at(1, 0)], centre: at(0.5, 0.5) };
});

/**
 * Named sites on the septum of a schematic ventricle, whose wall takes their colours.
 * @param {MeasuredSite[]} sites
 * @param {Projection} project
 * @param {WidthScale} scale
 * @returns {Scene}
 */
export function ventricleScene(sites, project, scale) {
  const pins = sites.map((site) => ({ site, point: wallAt(LANDMARK_SLICES[site.landmark ?? ""], SEPTUM_ANGLE) }));
  const scenery = FACETS.map(({ corners, centre }) => ({ centre, screen: corners.map(project) }))
    .sort((a, b) => a.screen[0][2] - b.screen[0][2])
    .map(({ centre, screen: [a, b, c, d] }) => {
      // The near wall is glass, so that the sites on the far one stay in view.
      const isNear = (c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0]) < 0;
      const fill = rgb(pins.length > 0 ? wallColour(centre, pins, scale) : GREY);
      const points = [a, b, c, d].map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");
      return svg("polygon", { points, fill, "fill-opacity": isNear ? 0.14 : 0.8, ...FACET_EDGE });
    });
  return { title: "Schematic right ventricle, not this patient's anatomy", pins, scenery };
}

/** @type {(slice: number, angle: number) => Point} */
function wallAt(slice, angle) {
  const [x, y, z, halfWidth, halfDepth] = between(SLICES, slice);
  const depth = Math.sin(angle) * halfDepth;
  return [x + Math.cos(angle) * halfWidth, y, z + depth * (depth < 0 ? SEPTUM_FLATNESS : 1)];
}

/**
 * @param {Point} point
 * @param {Pin[]} pins
 * @param {WidthScale} scale
 */
function wallColour(point, pins, scale) {
  const distancesMm = pins.map((pin) => Math.hypot(...pin.point.map((mm, axis) => mm - point[axis])));
  const weights = distancesMm.map((mm) => 1 / (1 + mm ** 4));
  const total = weights.reduce((sum, weight) => sum + weight);
  const qrsMs = pins.reduce((sum, { site }, index) => sum + (site.qrsMs * weights[index]) / total, 0);
  return mix(GREY, scale.colourOf(qrsMs), Math.exp(-((Math.min(...distancesMm) / REACH_MM) ** 4)));
}
