import { GREY, label, mix, rgb, SCENE_RADIUS_MM, svg } from "./shapes.js";

/** @import { MeasuredSite, Point, Projection, Scene } from "./shapes.js" */

const HALF_SIDE = SCENE_RADIUS_MM / Math.sqrt(3);

/** A corner's number has one bit for each axis. */
const AXIS_BITS = [1, 2, 4];
const EDGES = AXIS_BITS.flatMap((bit) => [...Array(8).keys()].filter((bits) => bits & bit).map((bits) => [bits - bit, bits]));

const cornerOf = (/** @type {number} */ bits) =>
  /** @type {Point} */ (AXIS_BITS.map((bit) => (bits & bit ? HALF_SIDE : -HALF_SIDE)));

/**
 * Sites in the smallest cube of whole centimetres around them, with a line from each to its floor.
 * @param {MeasuredSite[]} sites
 * @param {Projection} project
 * @returns {Scene}
 */
export function coordinateScene(sites, project) {
  const places = sites.map(({ position }) => [position?.xMm ?? 0, position?.yMm ?? 0, position?.zMm ?? 0]);
  const [lows, highs] = [Math.min, Math.max].map((pick) => [0, 1, 2].map((axis) => pick(...places.map((place) => place[axis]))));
  const centre = mix(lows, highs, 0.5);
  const sideMm = 10 * Math.ceil((Math.max(...highs.map((high, axis) => high - lows[axis])) + 1) / 10);
  const fit = (/** @type {number[]} */ place) =>
    /** @type {Point} */ (place.map((mm, axis) => ((mm - centre[axis]) * 2 * HALF_SIDE) / sideMm));
  const pins = sites.map((site, index) => ({ site, point: fit(places[index]) }));

  /** @type {(from: Point, to: Point) => SVGElement} */
  const line = (from, to) =>
    svg("path", { d: `M${project(from).slice(0, 2)}L${project(to).slice(0, 2)}`, stroke: rgb(GREY), opacity: 0.6 });
  const axes = ["x", "y", "z"].map((name, axis) => {
    const [x, y] = project(cornerOf(AXIS_BITS[axis]));
    return label(`+${name} ${sideMm} mm`, x, y + 16, { opacity: 0.7, "font-size": 12, "text-anchor": "middle" });
  });
  const cube = EDGES.map(([from, to]) => line(cornerOf(from), cornerOf(to)));
  const stems = pins.map(({ point }) => line(point, [point[0], -HALF_SIDE, point[2]]));
  return { title: "Sites at their given coordinates", pins, scenery: [...cube, ...stems, ...axes] };
}
