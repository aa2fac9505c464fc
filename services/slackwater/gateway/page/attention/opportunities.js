// The open opportunities: what to do, what it saves, how long there is to decide, and the answer.

import { byId, html, remembering, span, write } from "../dom.js";
import { stoppageOf } from "../live/plant.js";
import { MINUTE, amount, duration } from "../words.js";
import { Listing, assetLink } from "./listing.js";
/** @import { Desk } from "../main.js" */

const URGENT = 15 * MINUTE;

export class Opportunities {
  #desk;
  #listing = new Listing("opportunities", "No stoppage is worth using now.", 12);
  /** @type {Set<string> | undefined} */
  #known;
  /** A card lasts as long as its alert, so that it never changes under a finger. */
  #cardOf = remembering((/** @type {Alert} */ alert) => this.#card(alert));

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
  }

  /** Oldest first: a new one never pushes another from under the pointer. */
  show() {
    const alerts = this.#desk.plant.alerts((alert) => alert.kind === "opportunity");
    this.#listing.show(alerts, (alert) => this.#upToDate(alert));
    const fresh = alerts.filter(({ id }) => this.#known?.has(id) === false);
    if (fresh.length) write(byId("news"), `Opportunity. ${fresh[0].message}`);
    this.#known = new Set(alerts.map(({ id }) => id));
  }

  /** @param {Alert} alert */
  #upToDate(alert) {
    const { card, situation, timeLeft } = this.#cardOf(alert);
    const { assets, now, zone } = this.#desk.plant;
    const asset = assets.get(alert.asset);
    const cause = asset && stoppageOf(asset, now)?.cause;
    const state = cause === "failure" ? "Down" : cause === "idle" ? "Idle" : "Free";
    const from = alert.at > now ? ` from ${zone.brief(alert.at, now)}` : "";
    const until = alert.expires ? ` until ${zone.brief(alert.expires, now)}` : ", with no end given";
    const left = (asset?.offers?.start_by ?? alert.expires ?? Infinity) - now;
    write(situation, state + from + until);
    if (left === Infinity) write(timeLeft, `Stopped at ${zone.brief(alert.at, now)}`);
    else write(timeLeft, left < MINUTE ? "Start now" : `${duration(left)} left`);
    timeLeft.title = left === Infinity ? "" : `Start by ${zone.brief(now + left, now)}`;
    timeLeft.classList.toggle("bad", left < URGENT);
    return card;
  }

  /** @param {Alert} alert */
  #card(alert) {
    const [situation, timeLeft] = [html("p", { class: "quiet" }), span("time-left")];
    const onclick = firstClick(() => this.#desk.decisions.dismiss(alert));
    const dismiss = html("button", { "data-key": `dismiss ${alert.id}`, onclick }, "Dismiss");
    const hasChoices = alert.choices.length > 0;
    const card = html(
      "article",
      { class: "offer-card", tabindex: -1, "aria-label": alert.message, "data-key": alert.id },
      html("header", {}, assetLink(this.#desk, alert.asset, alert.id), worth(alert.saving, alert.choices.length > 1)),
      situation,
      html("ul", {}, ...(hasChoices ? alert.choices.map((each) => this.#choice(alert, each)) : alert.tasks.map(task))),
      html("footer", {}, timeLeft, dismiss, !hasChoices && this.#accept(alert, alert.jobs)),
    );
    return { card, situation, timeLeft };
  }

  /** @param {Alert} alert @param {Choice} choice */
  #choice(alert, { jobs, minutes, saving }) {
    const condition = `If it lasts ${duration(minutes * MINUTE)}${saving > 0 ? `, saves ${amount(saving)}` : ""}`;
    const text = html(
      "div",
      { class: "grow" },
      html("p", {}, jobs.join(", ")),
      html("p", { class: "quiet" }, condition),
    );
    return html("li", { class: "choice" }, text, this.#accept(alert, jobs));
  }

  /** @param {Alert} alert @param {string[]} jobs */
  #accept(alert, jobs) {
    const label = `Accept ${jobs.join(", ")} on ${alert.asset}`;
    const onclick = firstClick(() => this.#desk.decisions.accept(alert, jobs));
    return html("button", { class: "accept", "aria-label": label, "data-key": label, onclick }, "Accept");
  }
}

/**
 * By the second click of a double click, the next card may have moved up under the pointer.
 * @type {(answer: () => unknown) => (event: MouseEvent) => unknown}
 */
const firstClick = (answer) => (event) => event.detail > 1 || answer();

/**
 * With its length and not its times, because accepted work starts when it is accepted.
 * @type {(task: Task) => HTMLElement}
 */
const task = ({ job, crew, start, end }) =>
  html("li", {}, span("grow", job), span("quiet name", crew), span("figure", duration(end - start)));

/** @type {(saving: number, isBestCase: boolean) => HTMLElement} */
function worth(saving, isBestCase) {
  if (saving > 0) return span("saving", isBestCase ? "saves up to " : "saves ", html("strong", {}, amount(saving)));
  return span("quiet", saving ? `spares a later stop, for ${amount(-saving)} more` : "spares a later stop");
}
