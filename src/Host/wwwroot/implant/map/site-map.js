import { coordinateScene } from "./coordinates.js";
import { label, rgb, SCENE_RADIUS_MM, svg } from "./shapes.js";
import { ventricleScene } from "./ventricle.js";
import { WidthScale } from "./width-scale.js";

/** @import { MappedSite, MeasuredSite, Pin, Projection } from "./shapes.js" */

const [WIDTH, HEIGHT, MARGIN] = [480, 380, 8];

/** Left of the middle, because names stand to the right of their sites. */
const CENTRE_X = 0.36 * WIDTH;
const PX_PER_MM = 150 / SCENE_RADIUS_MM;
const [TURN_PER_PX, TURN_PER_KEY] = [0.01, 0.15];

/** A longer name would push its width off the map. */
const LONGEST_NAME = 14;

const NAME_STYLE = {
  "font-size": 16,
  "font-weight": 650,
  stroke: "Canvas",
  "stroke-width": 3,
  "stroke-linejoin": "round",
  "paint-order": "stroke",
};

/** Sites coloured by width, on a schematic ventricle or at their coordinates. Dragging or the arrow keys turn it. */
export class SiteMap {
  #yaw = -0.35;
  #pitch = 0.2;
  /** @type {MeasuredSite[]} */
  #sites = [];

  element = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: "map", role: "img", tabindex: 0 });

  constructor() {
    this.element.addEventListener("pointerdown", ({ pointerId }) => this.element.setPointerCapture(pointerId));
    this.element.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (buttons) {
        this.#turn(movementX * TURN_PER_PX, movementY * TURN_PER_PX);
      }
    });
    this.element.addEventListener("keydown", (event) => {
      const turn = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (turn) {
        event.preventDefault();
        this.#turn(turn[0] * TURN_PER_KEY, turn[1] * TURN_PER_KEY);
      }
    });
  }

  /** @param {MappedSite[]} sites */
  show(sites) {
    this.#sites = sites.flatMap((site) => (site.qrsMs === null ? [] : [{ ...site, qrsMs: site.qrsMs }]));
    this.#draw();
  }

  /**
   * @param {number} yaw
   * @param {number} pitch
   */
  #turn(yaw, pitch) {
    this.#yaw += yaw;
    this.#pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.#pitch + pitch));
    this.#draw();
  }

  #draw() {
    const [project, scale] = [projection(this.#yaw, this.#pitch), new WidthScale(this.#sites.map((site) => site.qrsMs))];
    const located = this.#sites.filter((site) => site.position);
    const named = this.#sites.filter((site) => site.landmark);
    const isSchematic = located.length === 0 || named.length > located.length;
    const { title, pins, scenery } = isSchematic ? ventricleScene(named, project, scale) : coordinateScene(located, project);
    const unplaced = this.#sites.length - pins.length;
    const [hint, bottom] = [unplaced ? `Drag to turn · ${unplaced} not placed` : "Drag to turn", HEIGHT - MARGIN];
    this.element.setAttribute("aria-label", title);
    this.element.replaceChildren(
      ...scenery,
      ...pins.toSorted((a, b) => project(a.point)[2] - project(b.point)[2]).flatMap((pin) => drawPin(pin, project, scale)),
      ...(pins.length > 0 ? scale.legend(MARGIN, bottom) : []),
      label(title, MARGIN, 18, { opacity: 0.75 }),
      label(hint, WIDTH - MARGIN, bottom, { opacity: 0.6, "text-anchor": "end" }),
    );
  }
}

/**
 * @param {number} yaw
 * @param {number} pitch
 * @returns {Projection}
 */
function projection(yaw, pitch) {
  return ([x, y, z]) => {
    const [across, depth] = [x * Math.cos(yaw) + z * Math.sin(yaw), z * Math.cos(yaw) - x * Math.sin(yaw)];
    const [up, near] = [y * Math.cos(pitch) - depth * Math.sin(pitch), depth * Math.cos(pitch) + y * Math.sin(pitch)];
    return [CENTRE_X + across * PX_PER_MM, HEIGHT / 2 - up * PX_PER_MM, near];
  };
}

/**
 * @param {Pin} pin
 * @param {Projection} project
 * @param {WidthScale} scale
 */
function drawPin({ site, point }, project, scale) {
  const [[cx, cy], letters] = [project(point), [...site.name]];
  const name = letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join("")}…` : site.name;
  const fill = rgb(scale.colourOf(site.qrsMs));
  return [
    svg("circle", { cx, cy, r: site.chosen ? 12 : 9, fill, stroke: "currentColor", "stroke-width": 2 }),
    label(`${site.chosen ? "★ " : ""}${name} ${Math.round(site.qrsMs)}`, cx + 17, cy + 5, NAME_STYLE),
  ];
}
