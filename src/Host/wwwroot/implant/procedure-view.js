import { ApiError, get, path, send } from "../common/api.js";
import { messageOf, report } from "../common/dialogs.js";
import { el, emptyNote, fill, panel, setText } from "../common/dom.js";
import { patientName } from "../common/format.js";
import { repeat } from "../common/repeat.js";
import { Sweep } from "../traces/sweep.js";
import { absenceText, originText } from "../ward/bed-text.js";
import { BeatOverlay } from "./beat-overlay.js";
import { SiteMap } from "./map/site-map.js";
import { Ranking } from "./ranking.js";
import { Readout } from "./readout.js";
import { StepBar } from "./step-bar.js";
import { stepLog } from "./step-log.js";

/** @import { Station } from "../shell/shell.js" */
/** @import { Procedure, Step } from "./types.js" */

const REFRESH_MS = 500;
const LIVE_LEADS = 3;

/** Twice the customary speed, so that a QRS complex can be judged from the table. */
const LIVE_MM_PER_S = 50;

/**
 * One procedure: live while it is open, and as a replay of its steps once it is closed.
 * @param {Station} station
 * @param {string} id
 * @param {AbortSignal} until
 */
export function showProcedure({ ward, main, tools, mayAct }, id, until) {
  const address = path`/api/procedures/${id}`;
  const [readout, ranking, overlay, map] = [new Readout(), new Ranking(() => show()), new BeatOverlay(until), new SiteMap()];
  const steps = new StepBar(take, ranking, until);
  const [signal, identity] = [el("div", { class: "signal" }), el("span", { class: "truncated" })];
  /** @type {Procedure | null} */
  let procedure = null;
  let [isReplay, isReachable, drawn] = [false, true, ""];

  /** @param {Step} step */
  async function take(step) {
    accept(await send("POST", `${address}/steps`, step));
  }

  /** @param {Procedure} answer */
  function accept(answer) {
    // An answer that a step has overtaken would take the page back.
    if (isReplay || answer.steps < (procedure?.steps ?? 0)) {
      return;
    }
    if (answer.state !== "open") {
      beginReplay(answer);
    } else if (!procedure) {
      beginLive(answer);
    }
    [procedure, isReachable] = [answer, true];
    show();
  }

  /** @param {Procedure} opened */
  function beginLive({ bed, stay }) {
    const isOwn = () => ward.bed(bed)?.stay === stay;
    const options = { grid: true, bounds: true, mmPerS: LIVE_MM_PER_S, maxLeads: LIVE_LEADS };
    const sweep = new Sweep(() => (isOwn() ? ward.signalOf(bed) : null), options, until);
    const absence = el("p", { class: "absence" });
    sweep.element.append(absence);
    fill(signal, panel("Live ECG", [el("span", { class: "spacer" }), identity], sweep.element));
    ward.watch({ [bed]: LIVE_LEADS });
    ward.follow(() => {
      const status = ward.bed(bed);
      if (status) {
        setText(identity, [`Bed ${bed}`, isOwn() && patientName(status.patient), originText(status)].filter(Boolean).join(" · "));
        const whyNotOwn = status.stay ? "The patient has left this bed" : "The database has not yet told who is in this bed";
        setText(absence, absenceText(status, ward) || (isOwn() ? "" : whyNotOwn));
        show();
      }
    }, until);
  }

  /** @param {Procedure} closed */
  function beginReplay(closed) {
    let wanted = closed.steps;
    isReplay = true;
    ward.watch({});
    const showAfter = async (/** @type {number} */ count) => {
      wanted = count;
      /** @type {Procedure} */
      const earlier = await get(`${address}?afterSteps=${count}`, until);
      procedure = earlier.steps === wanted ? earlier : procedure;
      show();
    };
    fill(
      signal,
      stepLog(closed, (count) => showAfter(count).catch(report), until),
    );
  }

  function show() {
    if (procedure) {
      const isCurrent = isReplay || (isReachable && ward.link !== "lost");
      const selected = ranking.show(procedure);
      readout.show(procedure, selected, { isReplay, isCurrent });
      steps.show(procedure, mayAct && !isReplay);
      const content = [procedure.steps, selected?.number, procedure.running?.beats].join();
      if (content !== drawn) {
        drawn = content;
        overlay.show(procedure, selected);
        map.show(procedure.sites);
      }
    }
  }

  /** @param {unknown} failure */
  function showFailure(failure) {
    isReachable = false;
    show();
    if (failure instanceof ApiError && failure.status === 404 && !until.aborted) {
      fill(main, emptyNote(messageOf(failure)));
    }
  }

  fill(
    main,
    el(
      "div",
      { class: "procedure" },
      signal,
      readout.element,
      ranking.element,
      overlay.element,
      panel("Map", [], map.element),
      steps.element,
    ),
  );
  fill(
    tools,
    el("a", { class: "button", href: `${address}/report.html`, target: "_blank" }, "Report"),
    el("a", { class: "button", href: `${address}/sites.csv` }, "CSV"),
    el("span", { class: "muted" }, `Procedure ${id}`),
  );
  const refresh = async () => isReplay || get(address, until).then((answer) => accept(answer), showFailure);
  repeat(refresh, REFRESH_MS, until);
}
