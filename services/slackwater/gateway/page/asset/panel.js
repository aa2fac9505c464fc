// All about the chosen asset.

import { byId, fill, html, span } from "../dom.js";
import { stoppageOf } from "../live/plant.js";
import { amount } from "../words.js";
import { availabilityOf } from "./availability.js";
import { costOf } from "./cost.js";
import { jobsOn } from "./jobs.js";
import { stopsOf } from "./stops.js";
/** @import { Desk } from "../main.js" */

export class AssetPanel {
  #desk;
  /** @type {unknown[]} */
  #shown = [];
  /** Whose cost curve to show, where the asset has one for it. */
  #job = "";

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    byId("asset").addEventListener("keydown", (/** @type {KeyboardEvent} */ { key }) => {
      if (key === "Escape") byId("rows").focus();
    });
  }

  show() {
    const { plant, chosen } = this.#desk;
    const asset = plant.assets.get(chosen.asset ?? "");
    byId("asset").hidden = !asset;
    if (!asset) return;
    const stoppage = stoppageOf(asset, plant.now);
    const [before, shown] = [this.#shown, [chosen, asset, stoppage]];
    if (shown.every((each, i) => each === before[i])) return;
    this.#shown = shown;
    fill(byId("asset-heading"), ...this.#heading(asset, stoppage));
    fill(byId("stops"), ...stopsOf(asset, this.#desk));
    fill(byId("jobs"), ...jobsOn(asset, plant));
    fill(byId("availability"), ...availabilityOf(asset));
    this.#showCost(asset);
    if (chosen !== before[0]) this.#scrollToStop();
  }

  /** @param {Asset} asset */
  #showCost(asset) {
    const choose = (/** @type {string} */ job) => {
      this.#job = job;
      this.#showCost(asset);
    };
    fill(byId("cost"), ...costOf(asset, this.#job, choose));
  }

  #scrollToStop() {
    const [list, stop] = [byId("stops"), byId("stops").querySelector("[aria-current]")];
    const isInView =
      stop?.offsetTop >= list.scrollTop && stop.offsetTop + stop.offsetHeight <= list.scrollTop + list.clientHeight;
    if (!isInView) list.scrollTop = stop ? stop.offsetTop - 40 : 0;
  }

  /** @param {Asset} asset @param {Stoppage} [stoppage] */
  #heading({ id, definition }, stoppage) {
    const { plant, form, choose } = this.#desk;
    const state = stoppage?.cause === "failure" ? "down" : "idle";
    const cost = definition.downtime_cost;
    const facts = [
      definition.type,
      cost === undefined ? "work never overlaps production" : `lost production costs ${amount(cost)} an hour`,
      definition.paused && "paused: nothing is planned",
    ];
    /** @type {(kind: import("../report.js").Kind, label: string) => HTMLElement} */
    const report = (kind, label) => html("button", { "data-key": kind, onclick: () => form.open(kind, id) }, label);
    const close = () => {
      choose();
      byId("rows").focus();
    };
    return [
      html("h2", { id: "asset-name", class: "name", title: id }, id),
      stoppage && span(`tag ${state}`, `${state} since ${plant.zone.brief(stoppage.start, plant.now)}`),
      span("quiet name grow", facts.filter(Boolean).join(" · ")),
      stoppage && report("running", "Running again…"),
      report("failure", "Failure…"),
      !stoppage && report("idle", "Idle…"),
      report("work_done", "Work done…"),
      html(
        "button",
        { class: "link close", "aria-label": "Close the asset", "data-key": "close", onclick: close },
        "×",
      ),
    ];
  }
}
