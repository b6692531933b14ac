import { identityOf } from "./alarm-list.js";
import { NOTICE_MS } from "./moving-rows.js";

/** @import { BedAlarm } from "./alarm-list.js" */

/** The alarm that the keyboard acts on. It stays on one alarm for as long as that is offered, wherever it stands. */
export class AlarmSelection {
  /** @type {BedAlarm | undefined} */
  alarm;

  /** False until the user has had the time to see a selection that the station made. */
  isSettled = false;

  /** @type {BedAlarm[]} */
  #offered = [];
  #timer = 0;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {BedAlarm[]} alarms Those that the user can see, the most urgent first. */
  offer(alarms) {
    const kept = alarms.find((alarm) => this.alarm && identityOf(alarm) === identityOf(this.alarm));
    [this.#offered, this.alarm] = [alarms, kept ?? alarms.at(0)];
    if (!kept) {
      this.isSettled = false;
      clearTimeout(this.#timer);
      this.#timer = this.alarm ? setTimeout(() => this.#settle(), NOTICE_MS) : 0;
    }
    this.#onChange();
  }

  /** A step from a selection that has not settled may not lead where the user thinks, so that one goes on waiting. */
  next() {
    this.alarm = this.alarm && this.#offered[(this.#offered.indexOf(this.alarm) + 1) % this.#offered.length];
    this.#onChange();
  }

  #settle() {
    this.isSettled = true;
    this.#onChange();
  }
}
