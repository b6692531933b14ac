import { showInfo, toast } from "../common/dialogs.js";
import { el, setText } from "../common/dom.js";
import { icon } from "../common/icons.js";
import { bindKeys } from "../common/shortcuts.js";
import { acknowledge, AlarmList, alarmsOf } from "./alarm-list.js";
import { AlarmSelection } from "./alarm-selection.js";
import { alarmTitle } from "./alarm-text.js";
import { layOutBar } from "./bar-layout.js";
import { guardMovingRows } from "./moving-rows.js";

/** @import { LiveWard } from "../live/live-ward.js" */
/** @import { Tones } from "./tones.js" */

/**
 * The live alarms of the whole ward, also of beds that are not on the screen, and their sound.
 * @param {LiveWard} ward
 * @param {Tones} tones
 * @param {boolean} mayAct
 */
export function alarmBar(ward, tones, mayAct) {
  const [rowList, chipList] = [new AlarmList(ward, mayAct), new AlarmList(ward, false)];
  const selection = new AlarmSelection(() => rowList.select(selection.alarm, selection.isSettled));
  const calm = el("p", { class: "calm muted" });
  const count = el("span");
  const showAll = el("button", { onclick: () => openAll(ward, mayAct) }, icon("bell"), count);
  const announcer = el("p", { class: "unseen", role: "alert" });
  const lists = el("div", { class: "bar-lists" }, rowList.element, chipList.element);
  const bar = el("section", { class: "alarm-bar", "aria-label": "Live alarms" }, calm, lists, showAll, announcer);
  const reviewPlaces = guardMovingRows(bar);
  const calmTitle = document.title;
  let heard = new Set();
  rowList.element.classList.add("rows");
  chipList.element.classList.add("chips");

  const show = () => {
    const alarms = alarmsOf(ward.beds);
    const sounding = alarms.filter((alarm) => alarm.sounding);
    const { rows, chips, leftOut } = layOutBar(alarms, innerWidth);
    rowList.show(rows);
    chipList.show(chips);
    // The frame stays where it is, so on a silent repeat it would keep the key from the next alarm that sounds.
    selection.offer(mayAct ? rows.filter((alarm) => alarm.announced) : []);
    calm.hidden = alarms.length > 0;
    lists.hidden = showAll.hidden = alarms.length === 0;
    setText(calm, ward.link === "live" ? "No alarms" : "Alarms unknown");
    setText(count, leftOut > 0 ? `${leftOut} more` : `All ${alarms.length}`);
    reviewPlaces();

    const [first] = sounding;
    const priority = first?.priority ?? (ward.link === "lost" ? "technical" : null);
    tones.sound(
      priority,
      sounding.some((alarm) => alarm.priority === priority && !heard.has(alarm.id)),
    );
    heard = new Set(sounding.map((alarm) => alarm.id));
    setText(announcer, first ? `Bed ${first.bed}: ${alarmTitle(first)}, ${first.priority} priority` : "");
    document.title = ward.link === "lost" ? "Connection lost" : announcer.textContent || calmTitle;
  };
  ward.follow(show);
  addEventListener("resize", show);

  /** @param {KeyboardEvent} event */
  function acknowledgeSelected({ repeat }) {
    // A key that is held down must not work its way through the ward.
    if (repeat || !selection.alarm) {
      return;
    }
    if (selection.isSettled) {
      acknowledge(selection.alarm, ward);
    } else {
      toast("The selected alarm has just changed, so nothing was acknowledged. Look, and press again.");
    }
  }

  bindKeys([{ keys: ["l"], label: "List all live alarms", run: () => openAll(ward, mayAct) }]);
  if (mayAct) {
    bindKeys([
      { keys: ["a"], label: "Acknowledge the selected alarm, which has a white frame", run: acknowledgeSelected },
      { keys: ["n"], label: "Select the next alarm in the bar", run: () => selection.next() },
    ]);
  }
  return bar;
}

/**
 * @param {LiveWard} ward
 * @param {boolean} mayAct
 */
function openAll(ward, mayAct) {
  const list = new AlarmList(ward, mayAct);
  const none = el("p", { class: "muted" }, "There are none.");
  const reviewPlaces = guardMovingRows(list.element);
  const open = new AbortController();
  const dialog = showInfo("Live alarms", none, list.element);
  dialog.addEventListener("close", () => open.abort());
  dialog.addEventListener("click", ({ target }) => target instanceof Element && target.closest("a") && dialog.close());
  ward.follow(() => {
    const alarms = alarmsOf(ward.beds);
    none.hidden = alarms.length > 0;
    list.show(alarms);
    reviewPlaces();
  }, open.signal);
}
