import { needsAcknowledging } from "./alarm-list.js";

/** @import { BedAlarm } from "./alarm-list.js" */

// The widths in alarms.css, each with the gap after it.
const ROW_PX = 352;
const CHIP_PX = 158;
const ALL_BUTTON_PX = 100;

/** Two lines of chips are as high as a row. With more the bar grows, and takes its room from the traces. */
const USUAL_CHIP_LINES = 2;
const MOST_CHIP_LINES = 4;

/** Rows give way to this many columns of chips at most. */
const RESERVED_CHIP_COLUMNS = 3;

/**
 * Shares the bar out. The most urgent of the alarms that wait for someone get a row, and the others a chip. Only a chip below
 * high priority is ever left out for lack of room.
 * @param {BedAlarm[]} alarms By priority.
 * @param {number} widthPx
 */
export function layOutBar(alarms, widthPx) {
  const distinct = firstsBy(alarms, (alarm) => [alarm.kind, alarm.previousStay, needsAcknowledging(alarm), alarm.bed].join());
  const worstOfBeds = firstsBy(distinct, ({ bed }) => bed);

  // A lesser alarm that waits quietly behind its bed's worst adds nothing.
  const worthShowing = distinct.filter(
    (alarm) => alarm.sounding || alarm.acknowledged || isHigh(alarm) || worstOfBeds.includes(alarm),
  );
  const sounding = worthShowing.filter((alarm) => alarm.sounding);

  // Each bed gets one row before any gets a second, except for a high alarm.
  const waiting = new Set([
    ...firstsBy(sounding.filter(isHigh), ({ bed }) => bed),
    ...sounding.filter(isHigh),
    ...firstsBy(sounding, ({ bed }) => bed),
    ...sounding,
    ...worthShowing.filter(needsAcknowledging),
  ]);
  const roomPx = widthPx - ALL_BUTTON_PX;
  const rows = [...waiting].slice(0, Math.max(1, Math.floor(roomPx / ROW_PX)));
  const columnsBesideRows = () => Math.floor((roomPx - rows.length * ROW_PX) / CHIP_PX);
  const columnsWanted = () => Math.ceil((worthShowing.length - rows.length) / USUAL_CHIP_LINES);
  while (rows.length > 1 && columnsBesideRows() < Math.min(columnsWanted(), RESERVED_CHIP_COLUMNS)) {
    rows.pop();
  }

  const others = [...new Set([...worthShowing.filter(isHigh), ...sounding, ...worthShowing])].filter(
    (alarm) => !rows.includes(alarm),
  );
  const chips = others.filter((alarm, i) => isHigh(alarm) || i < Math.max(1, columnsBesideRows()) * MOST_CHIP_LINES);
  return { rows, chips, leftOut: others.length - chips.length };
}

/** @param {BedAlarm} alarm */
const isHigh = (alarm) => alarm.priority === "high";

/**
 * @param {BedAlarm[]} alarms
 * @param {(alarm: BedAlarm) => string} keyOf
 */
function firstsBy(alarms, keyOf) {
  const seen = new Set();
  return alarms.filter((alarm) => !seen.has(keyOf(alarm)) && seen.add(keyOf(alarm)));
}
