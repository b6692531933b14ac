import { choice, el, fill, setText } from "../common/dom.js";
import { clamp } from "../common/format.js";
import { icon } from "../common/icons.js";
import { Preference } from "../common/preferences.js";
import { bindKeys } from "../common/shortcuts.js";
import { followSize } from "../traces/canvas.js";
import { scaleControls } from "../traces/sweep-scale.js";
import { BedTile } from "./bed-tile.js";
import { layOut, mostBeds } from "./ward-layout.js";

/** @import { Station } from "../shell/shell.js" */

const bedsPerScreen = new Preference("beds-per-screen", [1, 2, 4, 6, 8, 12, 16, 24, 32], 32);

/** Outlives the view, so that coming back from a bed finds the same screen. */
let page = 0;

/**
 * The ward: a sector for each bed, on as many screens as that takes.
 * @param {Station} station
 * @param {AbortSignal} until
 */
export function showWard({ ward, main, tools }, until) {
  const grid = el("div", { class: "ward" });
  const range = el("span");
  const turner = (/** @type {"previous" | "next"} */ way, /** @type {number} */ step) =>
    el("button", { "aria-label": `Show the ${way} beds`, onclick: () => turn(step) }, icon(way));
  const pager = el("div", { class: "toolbar", hidden: true }, turner("previous", -1), range, turner("next", 1));
  /** @type {Map<string, BedTile>} */
  let tiles = new Map();
  let screen = new AbortController();
  let [shown, columns, width, height] = ["", 1, 0, 0];

  const pageSize = () => Math.min(bedsPerScreen.value, mostBeds(width, height));
  const pageCount = () => Math.max(1, Math.ceil(ward.beds.length / pageSize()));

  /** @param {number} step */
  function turn(step) {
    page = (page + step + pageCount()) % pageCount();
    show();
  }

  function show() {
    if (width === 0) {
      return;
    }
    page = clamp(page, 0, pageCount() - 1);
    const first = page * pageSize();
    const beds = ward.beds.slice(first, first + pageSize());
    const ids = beds.map((bed) => bed.id);
    const content = ids.length > 0 ? JSON.stringify(ids) : ward.link;
    if (content !== shown) {
      shown = content;
      screen.abort();
      screen = new AbortController();
      tiles = new Map(ids.map((id) => [id, new BedTile(id, ward, screen.signal)]));
      fill(grid, ...[...tiles.values()].map((tile) => tile.element), ids.length === 0 && ward.link === "live" && noBeds());
    }
    beds.forEach((bed) => tiles.get(bed.id)?.show(bed));
    pager.hidden = pageCount() === 1;
    setText(range, `${first + 1}–${first + beds.length} of ${ward.beds.length}`);
    if (ids.length > 0) {
      const layout = layOut(ids.length, width, height);
      columns = layout.columns;
      grid.style.gridTemplate = `repeat(${layout.rows}, minmax(0, 1fr)) / repeat(${columns}, minmax(0, 1fr))`;
      ward.watch(Object.fromEntries(ids.map((id) => [id, layout.leads])));
    }
  }

  /** @param {KeyboardEvent} event */
  function moveFocus({ key }) {
    const sectors = [...tiles.values()].map((tile) => tile.element);
    const at = sectors.findIndex((sector) => sector === document.activeElement);
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns }[key] ?? columns;
    sectors[at < 0 ? 0 : at + step]?.focus();
  }

  fill(main, el("h1", { class: "unseen" }, "Ward"), grid);
  fill(
    tools,
    pager,
    ...scaleControls(),
    choice(
      "Beds",
      bedsPerScreen.allowed.map((count) => [count, `up to ${count}`]),
      bedsPerScreen.value,
      (count) => {
        bedsPerScreen.choose(count);
        show();
      },
    ),
  );
  bindKeys(
    [
      { keys: ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"], label: "Choose a bed; Enter opens it", run: moveFocus },
      {
        keys: ["PageUp", "PageDown"],
        label: "Previous or next screen of beds",
        run: ({ key }) => turn(key === "PageUp" ? -1 : 1),
      },
    ],
    until,
  );
  followSize(
    grid,
    (newWidth, newHeight) => {
      [width, height] = [newWidth, newHeight];
      show();
    },
    until,
  );
  ward.follow(show, until);
  until.addEventListener("abort", () => screen.abort());
}

function noBeds() {
  return el("p", { class: "empty" }, "This server monitors no beds. Start it with --bed ID=SOURCE, or with --demo.");
}
