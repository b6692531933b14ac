import { path, send } from "../common/api.js";
import { report } from "../common/dialogs.js";
import { arrange, el } from "../common/dom.js";
import { timeOfDay } from "../common/format.js";
import { icon } from "../common/icons.js";
import { alarmLabel, alarmTitle, evidenceText, PREVIOUS_STAY_TEXT, PRIORITIES, priorityMark, REPEAT_TEXT } from "./alarm-text.js";

/** @import { Bed, LiveAlarm } from "../common/types.js" */
/** @import { LiveWard } from "../live/live-ward.js" */

/** @typedef {LiveAlarm & { bed: string }} BedAlarm */

/**
 * The alarms of some beds, by priority. Those that sound come first, the present before the ended and the newest first, so that
 * old ones cannot hide a new one. The silent ones keep the server's order, which has a bed's worst first.
 * @param {Bed[]} beds
 * @returns {BedAlarm[]}
 */
export function alarmsOf(beds) {
  return beds
    .flatMap((bed) => bed.alarms.map((alarm) => ({ ...alarm, bed: bed.id })))
    .sort(
      (a, b) =>
        rank(a) - rank(b) ||
        Number(b.sounding) - Number(a.sounding) ||
        (a.sounding ? Number(a.latched) - Number(b.latched) || Date.parse(b.raisedAt) - Date.parse(a.raisedAt) : 0),
    );
}

/** @param {LiveAlarm} alarm */
const rank = (alarm) => PRIORITIES.indexOf(alarm.priority);

/** @param {LiveAlarm} alarm */
export const needsAcknowledging = (alarm) => alarm.sounding || !alarm.acknowledged;

/**
 * An alarm that has followed its patient to another bed counts as another, since the user knows it by its bed.
 * @param {BedAlarm} alarm
 */
export const identityOf = (alarm) => `${alarm.id} ${alarm.bed}`;

/**
 * Acknowledges an alarm. One that sounds takes along its bed's earlier ones of the kind, and the lesser ones that wait quietly
 * behind it, so that one event takes one press. They go by id: an alarm that this page has not seen is never acknowledged.
 * Nor does one from before a change of patient go with one from after it.
 * @param {BedAlarm} alarm
 * @param {LiveWard} ward
 */
export async function acknowledge(alarm, ward) {
  const post = (/** @type {LiveAlarm} */ { id }) => send("POST", path`/api/alarms/${id}/acknowledge`);
  const others = alarm.sounding ? (ward.bed(alarm.bed)?.alarms ?? []) : [];
  const along = others.filter(
    (other) =>
      other.id !== alarm.id &&
      needsAcknowledging(other) &&
      other.previousStay === alarm.previousStay &&
      (other.kind === alarm.kind
        ? Date.parse(other.raisedAt) <= Date.parse(alarm.raisedAt)
        : !other.sounding && rank(other) >= rank(alarm)),
  );
  await Promise.allSettled(along.map(post));
  await post(alarm).catch(report);
}

/** Live alarms, each with its bed, its time and a button to acknowledge it. */
export class AlarmList {
  element = el("ul", { class: "alarm-list" });

  /** @type {Map<string, HTMLElement>} */
  #items = new Map();
  #ward;
  #mayAct;

  /**
   * @param {LiveWard} ward
   * @param {boolean} mayAct
   */
  constructor(ward, mayAct) {
    this.#ward = ward;
    this.#mayAct = mayAct;
  }

  /** @param {BedAlarm[]} alarms */
  show(alarms) {
    this.#items = new Map(
      alarms.map((alarm) => {
        const key = [identityOf(alarm), alarm.sounding, alarm.acknowledgedBy, alarm.latched, alarm.previousStay].join();
        return [key, this.#items.get(key) ?? this.#item(alarm)];
      }),
    );
    arrange(this.element, [...this.#items.values()]);
  }

  /**
   * @param {BedAlarm | undefined} alarm The one that the keyboard acts on.
   * @param {boolean} isSettled Whether it does so yet.
   */
  select(alarm, isSettled) {
    for (const item of this.#items.values()) {
      const isSelected = alarm !== undefined && item.dataset.alarm === identityOf(alarm);
      item.ariaCurrent = isSelected ? "true" : null;
      item.toggleAttribute("data-settled", isSelected && isSettled);
    }
  }

  /** @param {BedAlarm} alarm */
  #item(alarm) {
    const onclick = () => acknowledge(alarm, this.#ward);
    const label = `Acknowledge ${alarmTitle(alarm)}, bed ${alarm.bed}`;
    const button = () => el("button", { "aria-label": label, onclick }, icon("check"), el("kbd", {}, "A"), "Ack");

    // What the bed shows now is not the signal that raised an alarm of the stay before.
    const href = alarm.previousStay ? "/#/history" : path`/#/beds/${alarm.bed}`;
    const title = [`Bed ${alarm.bed}: ${alarmTitle(alarm)}`, evidenceText(alarm.evidence)].filter(Boolean).join(" · ");
    return el(
      "li",
      { class: "alarm", "data-alarm": identityOf(alarm), "data-priority": alarm.priority, "data-sounding": alarm.sounding },
      el(
        "a",
        { href, title },
        priorityMark(alarm.priority),
        el("span", { class: "alarm-bed truncated" }, el("span", {}, "Bed "), alarm.bed),
        el(
          "span",
          { class: "alarm-name" },
          el("strong", { class: "truncated" }, alarmLabel(alarm)),
          alarm.previousStay && el("small", { class: "truncated" }, PREVIOUS_STAY_TEXT),
          !alarm.announced && el("small", { class: "truncated" }, REPEAT_TEXT),
        ),
        el("span", { class: "alarm-time" }, timeOfDay(alarm.raisedAt), alarm.latched && el("b", {}, " ended")),
      ),
      needsAcknowledging(alarm)
        ? this.#mayAct && button()
        : el(
            "span",
            {
              class: "silenced",
              role: "img",
              "aria-label": `Acknowledged by ${alarm.acknowledgedBy}`,
              title: `Acknowledged by ${alarm.acknowledgedBy}`,
            },
            icon("silenced"),
          ),
    );
  }
}
