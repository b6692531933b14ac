import { ask, report, toast } from "../common/dialogs.js";
import { el, setText } from "../common/dom.js";
import { inWords } from "../common/format.js";
import { bindKeys } from "../common/shortcuts.js";
import { askForBounds, askForSite } from "./step-dialogs.js";

/** @import { Ranking } from "./ranking.js" */
/** @import { TakeStep } from "./step-dialogs.js" */
/** @import { Procedure, Site, Step } from "./types.js" */

const LANDMARKS = ["outflow-tract", "high-septum", "mid-septum", "low-septum", "apex"];

/** A button and a key for each step. The space bar takes the usual next one, so that a foot switch can run a procedure. */
export class StepBar {
  /** @type {TakeStep} */
  #take;
  /** @type {Ranking} */
  #ranking;
  /** @type {Procedure | null} */
  #procedure = null;
  #isBusy = false;
  #nextLabel = el("span");

  element = el("div", { class: "step-bar", role: "toolbar", "aria-label": "Steps", hidden: true });

  /**
   * @param {TakeStep} take
   * @param {Ranking} ranking
   * @param {AbortSignal} until
   */
  constructor(take, ranking, until) {
    [this.#take, this.#ranking] = [take, ranking];
    /** @type {[key: string, label: string, run: (procedure: Procedure) => unknown][]} */
    const steps = [
      [" ", "Next step", (procedure) => this.#next(procedure).run()],
      ["b", "Baseline", () => take({ step: "start-baseline" })],
      ...LANDMARKS.map((landmark, index) => this.#landmarkStep(landmark, index)),
      ["n", "Other site", () => askForSite(take)],
      ["e", "End", () => take({ step: "end" })],
      ["r", "Repeat", () => take({ step: "repeat-site", site: ranking.selected?.number ?? null })],
      ["d", "Discard", ({ running }) => this.#discard(running ?? ranking.selected)],
      ["c", "Calipers", () => this.#correct()],
      ["f", "Final site", () => take({ step: "choose", site: ranking.selected?.number ?? null })],
      ["x", "Close", (procedure) => this.#close(procedure)],
    ];
    for (const [key, label, run] of steps) {
      const isNext = key === " ";
      const press = (/** @type {Event} */ event) => this.#press(event, run);
      const keyName = el("kbd", { "aria-hidden": "true" }, isNext ? "Space" : key.toUpperCase());
      this.element.append(
        el("button", { class: isNext && "primary", onclick: press }, keyName, isNext ? this.#nextLabel : label),
      );
      bindKeys([{ keys: [key], label, run: press }], until);
    }
    const move = (/** @type {KeyboardEvent} */ { key }) => ranking.move(key === "ArrowUp" ? -1 : 1);
    bindKeys([{ keys: ["ArrowUp", "ArrowDown"], label: "Select a site", run: move }], until);
  }

  /**
   * @param {Procedure} procedure
   * @param {boolean} mayStep
   */
  show(procedure, mayStep) {
    this.#procedure = mayStep ? procedure : null;
    this.element.hidden = !mayStep;
    setText(this.#nextLabel, this.#next(procedure).label);
  }

  /**
   * A held key or a bouncing switch must not take two steps.
   * @param {Event} event
   * @param {(procedure: Procedure) => unknown} run
   */
  async #press(event, run) {
    if (event.currentTarget instanceof HTMLElement && event instanceof MouseEvent && event.detail > 0) {
      // A clicked button would otherwise keep the space bar to itself.
      event.currentTarget.blur();
    }
    if (this.#procedure && !this.#isBusy && !(event instanceof KeyboardEvent && event.repeat)) {
      this.#isBusy = true;
      await Promise.resolve(run(this.#procedure)).catch(report);
      this.#isBusy = false;
    }
  }

  /** @param {Procedure} procedure */
  #next(procedure) {
    const { running, baseline, sites, chosenSite } = procedure;
    const landmark = LANDMARKS.find((each) => !sites.some((site) => site.landmark === each));
    const offer = (/** @type {string} */ label, /** @type {Step} */ step) => ({ label, run: () => this.#take(step) });
    if (running) {
      return offer(running.number === 0 ? "End the baseline" : "End this site", { step: "end" });
    }
    if (!baseline) {
      return offer("Start the baseline", { step: "start-baseline" });
    }
    if (chosenSite) {
      return { label: "Close the procedure", run: () => this.#close(procedure) };
    }
    return landmark
      ? offer(`Start ${landmark.replace("-", " ")}`, { step: "start-site", name: inWords(landmark) })
      : offer("Choose the narrowest", { step: "choose", site: sites[0].number });
  }

  /**
   * @param {string} landmark
   * @param {number} index
   * @returns {[string, string, (procedure: Procedure) => unknown]}
   */
  #landmarkStep(landmark, index) {
    const start = (/** @type {Procedure} */ { sites }) => {
      const measured = sites.find((site) => site.landmark === landmark);
      return this.#take(
        measured ? { step: "repeat-site", site: measured.number } : { step: "start-site", name: inWords(landmark) },
      );
    };
    return [String(index + 1), inWords(landmark), start];
  }

  /** @param {Site | null} site */
  #discard(site) {
    const action = () => this.#take({ step: "discard", site: site?.number ?? null });
    return site && site === this.#ranking.selected
      ? ask({ title: `Discard ${site.name}?`, confirm: "Discard", action })
      : action();
  }

  #correct() {
    const site = this.#ranking.selected;
    return site?.average ? askForBounds(site, site.average, this.#take) : toast("Select a site that has a width first.");
  }

  /** @param {Procedure} procedure */
  #close({ chosenSite }) {
    const [step, title] = chosenSite
      ? ["close", `Close with ${chosenSite}?`]
      : ["abandon", "No site is chosen. Abandon the procedure?"];
    ask(
      { title, confirm: inWords(step), action: () => this.#take({ step }) },
      el("p", {}, "It can be replayed, but not changed."),
    );
  }
}
