import { ask, report } from "../common/dialogs.js";
import { el } from "../common/dom.js";
import { whole } from "../common/format.js";
import { Calipers } from "../traces/calipers.js";
import { drawBeats, overlayAxis } from "./beat-overlay.js";

/** @import { AveragedBeat, Site, Step } from "./types.js" */
/** @typedef {(step: Step) => Promise<void>} TakeStep */

const CALIPER_STEP_S = 0.001;
const READING_Y_PX = 44;

/** @param {TakeStep} take */
export function askForSite(take) {
  const name = el("input", { required: true, maxlength: 80, autofocus: true });
  const axes = ["x", "y", "z"].map((axis) => ({ axis, input: el("input", { type: "number", step: "any" }) }));
  const position = () =>
    Object.fromEntries(axes.map(({ axis, input }) => [`${axis}Mm`, input.value ? input.valueAsNumber : null]));
  ask(
    { title: "Another site", confirm: "Start", action: () => take({ step: "start-site", name: name.value, ...position() }) },
    el("label", { class: "field" }, "Name", name),
    el("div", { class: "coordinates" }, ...axes.map(({ axis, input }) => el("label", { class: "field" }, `${axis}, mm`, input))),
    el("p", { class: "muted" }, "Coordinates are optional. With them the map shows the site where it lies."),
  );
}

/**
 * Calipers on every lead of a site's averaged beat.
 * @param {Site} site
 * @param {AveragedBeat} beat
 * @param {TakeStep} take
 */
export function askForBounds(site, beat, take) {
  const canvas = el("canvas", { role: "img", "aria-label": "Averaged beat" });
  const plot = el("div", { class: "plot caliper-plot" }, canvas);
  let [onsetMs, offsetMs] = [beat.onsetMs, beat.offsetMs];
  const calipers = new Calipers({
    xAt: (timeS) => overlayAxis(plot.clientWidth).xAt(1000 * timeS - beat.onsetMs),
    timeAt: (x) => (overlayAxis(plot.clientWidth).msAt(x) + beat.onsetMs) / 1000,
    stepS: () => CALIPER_STEP_S,
    describe: (fromS, toS) => `${whole(1000 * (toS - fromS))} ms`,
    onChange: (fromS, toS) => ([onsetMs, offsetMs] = [1000 * fromS, 1000 * toS]),
  });
  plot.append(calipers.element);
  plot.addEventListener("keydown", (event) => event.key === "Enter" && plot.closest("form")?.requestSubmit());
  const restore = () => take({ step: "correct", site: site.number }).then(() => plot.closest("dialog")?.close(), report);

  ask(
    {
      title: `Bounds of ${site.name}`,
      confirm: "Save",
      action: () => take({ step: "correct", site: site.number, onsetMs, offsetMs }),
    },
    plot,
    el(
      "p",
      { class: "muted" },
      `Drag an arm, or use Tab and the arrow keys. The automatic ${whole(site.automaticQrsMs)} ms stays on record.`,
    ),
    site.corrected && el("button", { type: "button", onclick: restore }, "Restore the automatic bounds"),
  );
  drawBeats(canvas, plot.clientWidth, plot.clientHeight, [site], beat.leads.length);
  calipers.place(onsetMs / 1000, offsetMs / 1000, READING_Y_PX);
  calipers.focus();
}
