import { el, fill } from "./dom.js";
import { icon } from "./icons.js";

/** Sentences that the user must not miss. It takes no room while there are none. */
export class Warnings {
  element = el("div", { class: "warnings", role: "status" });
  #shown = "";

  /** @param {string[]} sentences */
  show(sentences) {
    if (sentences.join() !== this.#shown) {
      this.#shown = sentences.join();
      fill(this.element, ...sentences.map((text) => el("p", { title: text }, icon("warning"), el("span", {}, text))));
    }
  }
}
