import { alarmsOf } from "../alarms/alarm-list.js";
import { alarmTag, PREVIOUS_STAY_TEXT, REPEAT_TEXT } from "../alarms/alarm-text.js";
import { path } from "../common/api.js";
import { el, fill, setText } from "../common/dom.js";
import { icon } from "../common/icons.js";
import { Warnings } from "../common/warnings.js";
import { Sweep } from "../traces/sweep.js";
import { absenceText, alarmsOffText, occupantText, originText } from "./bed-text.js";
import { Figures } from "./figures.js";

/** @import { Bed } from "../common/types.js" */
/** @import { LiveWard } from "../live/live-ward.js" */

/** One bed's sector of the ward view. */
export class BedTile {
  #ward;
  #name = el("bdi", { class: "patient truncated" });
  #origin = el("span", { class: "origin" });
  #off = el("span", { class: "truncated" });
  #notice = el("span", { class: "alarms-off" }, icon("silenced"), this.#off);
  #warnings = new Warnings();
  #alarm = el("span", { class: "tile-alarm" });
  #absence = el("p", { class: "absence" });
  #figures = new Figures();
  #shownAlarms = "";

  /**
   * @param {string} id
   * @param {LiveWard} ward
   * @param {AbortSignal} until
   * @param {number} [maxLeads]
   */
  constructor(id, ward, until, maxLeads) {
    this.#ward = ward;
    const sweep = new Sweep(() => ward.signalOf(id), { maxLeads }, until);
    sweep.element.append(this.#absence);
    this.element = el(
      "a",
      { class: "tile", href: path`#/beds/${id}`, "data-bed": id, draggable: "false" },
      el(
        "header",
        {},
        el("h2", { class: "bed-label truncated" }, el("span", { class: "unseen" }, "Bed "), id),
        this.#name,
        this.#origin,
        el("span", { class: "spacer" }),
        this.#notice,
        this.#alarm,
      ),
      this.#warnings.element,
      sweep.element,
      this.#figures.element,
    );
  }

  /** @param {Bed} bed */
  show(bed) {
    setText(this.#name, occupantText(bed));
    this.#name.classList.toggle("muted", !bed.patient);
    setText(this.#origin, originText(bed));
    setText(this.#absence, absenceText(bed, this.#ward));
    this.#warnings.show(bed.warnings);
    setText(this.#off, (this.#notice.title = alarmsOffText(bed)));
    this.#notice.hidden = bed.alarmsOff.length === 0;
    this.#figures.show(bed);
    this.#showAlarms(bed);
  }

  /** @param {Bed} bed */
  #showAlarms(bed) {
    const [worst, ...others] = alarmsOf([bed]);
    const key = [worst?.id, worst?.sounding, worst?.acknowledged, worst?.latched, worst?.previousStay, others.length].join();
    if (key !== this.#shownAlarms) {
      this.#shownAlarms = key;
      const tag = worst && alarmTag(worst);
      tag?.toggleAttribute("data-sounding", worst.sounding);
      if (worst?.acknowledged && !worst.sounding) {
        tag.append(icon("silenced"));
      }
      if (worst?.latched) {
        tag.append(el("small", {}, worst.previousStay ? PREVIOUS_STAY_TEXT : "ended"));
      }
      if (worst && !worst.announced) {
        tag.append(el("small", {}, REPEAT_TEXT));
      }
      fill(this.#alarm, tag, others.length > 0 && `+${others.length}`);
      this.element.dataset.priority = worst?.priority ?? "";
      this.element.toggleAttribute("data-sounding", worst?.sounding ?? false);
    }
  }
}
