import { el, setText } from "../common/dom.js";
import { BLANK, whole } from "../common/format.js";

/** @import { Procedure, Site } from "./types.js" */

/** @param {number | null | undefined} value */
export const signed = (value) => (typeof value === "number" ? `${value < 0 ? "−" : "+"}${whole(Math.abs(value))}` : BLANK);

/** @param {Site | null | undefined} site */
export const interval = (site) => (site?.qrsMs ? `${whole(site.qrsLowMs)}–${whole(site.qrsHighMs)}` : BLANK);

/** The width of the site being measured, or else of the selected one, large enough to be read from two metres. */
export class Readout {
  #title = el("h2", { class: "truncated" });
  #width = el("output", { "aria-label": "QRS duration", "aria-live": "off" });
  #status = el("p", { class: "status", role: "status" });
  #details = ["95% interval", "Spike to end", "From native", "Pace at"].map((label) => ({
    label,
    value: el("dd", { class: "value" }),
  }));
  #leftOut = el("p", { class: "muted truncated" });

  element = el(
    "section",
    { class: "panel readout", "aria-label": "Current width" },
    this.#title,
    el("p", { class: "width" }, this.#width, el("span", {}, "ms")),
    this.#status,
    el("dl", {}, ...this.#details.map(({ label, value }) => el("div", {}, el("dt", { class: "muted" }, label), value))),
    this.#leftOut,
  );

  /**
   * @param {Procedure} procedure
   * @param {Site | null} selected
   * @param {{ isReplay: boolean, isCurrent: boolean }} link Figures that may be stale are blanked.
   */
  show({ running, suggestedRateBpm }, selected, { isReplay, isCurrent }) {
    const site = running ?? selected;
    const figures = isCurrent ? site : null;
    setText(this.#title, site ? `${running ? "Measuring: " : ""}${site.name}` : "Ready");
    setText(this.#width, whole(figures?.qrsMs));
    const values = [interval(figures), whole(figures?.spikeToEndMs), signed(figures?.changeFromNativeMs)];
    values.push(suggestedRateBpm ? `${suggestedRateBpm}/min` : BLANK);
    this.#details.forEach(({ value }, index) => setText(value, values[index]));
    setText(this.#leftOut, figures?.leftOutText ? `Left out: ${figures.leftOutText}` : "");
    setText(this.#status, isCurrent ? statusOf(site, running !== null && !isReplay) : "No connection");
    this.element.dataset.state = isReplay ? "replay" : figures?.enoughBeats ? "enough" : "waiting";
  }
}

/**
 * @param {Site | null} site
 * @param {boolean} isRunning
 */
function statusOf(site, isRunning) {
  if (!site) {
    return "Begin with the native baseline";
  }
  if (site.enoughBeats) {
    return isRunning ? `✓ Enough beats: ${site.beats}` : `✓ ${site.beats} beats${site.corrected ? ", corrected" : ""}`;
  }
  return isRunning ? `Collecting beats: ${site.beats}` : (site.caution ?? "");
}
