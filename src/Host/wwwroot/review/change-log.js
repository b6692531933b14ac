import { el, emptyNote, fill, panel, row, table } from "../common/dom.js";
import { dayAndTime, duration } from "../common/format.js";
import { gapReason } from "./gap-text.js";

/** @import { StoredStay } from "./stored-stay.js" */

/**
 * Who changed what in a stay, and where its signal is missing; newest first.
 * @param {StoredStay} stay
 * @param {AbortSignal} until
 */
export function changeLog(stay, until) {
  const body = el("div", { class: "panel-body", tabindex: 0 });
  stay.follow(() => {
    const entries = [
      ...stay.detail.changes.map(({ at, user, text }) => ({ atMs: Date.parse(at), user, text })),
      ...stay.detail.gaps.map((gap) => ({
        atMs: stay.clockAt(gap.startS),
        user: "",
        text: `No signal for ${duration(gap.endS - gap.startS)}: ${gapReason(gap)}`,
      })),
    ].sort((a, b) => b.atMs - a.atMs);
    fill(
      body,
      entries.length > 0
        ? table(["Time", "Event", "User"], ...entries.map(({ atMs, text, user }) => row(dayAndTime(atMs), text, user)))
        : emptyNote("Nothing has been changed in this stay, and its signal has no gap."),
    );
  }, until);
  return panel("Log", [], body);
}
