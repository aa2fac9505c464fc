// Late and unplaced work, orders at risk, and whatever else the services have to say.

import { html, remembering, span } from "../dom.js";
import { STAGES } from "../live/plant.js";
import { percent, sentence } from "../words.js";
import { Listing, assetLink } from "./listing.js";
/** @import { Desk } from "../main.js" */

/**
 * @typedef {object} Trouble
 * @property {string} asset
 * @property {string} subject
 * @property {string} tag
 * @property {string} tone
 * @property {() => string} tell
 * @property {number} rank The lowest is listed first.
 * @property {string} [stop]
 */

export class Troubles {
  #desk;
  #revision = -1;
  #rowOf = remembering((/** @type {Trouble} */ trouble) => this.#row(trouble));
  #lists;

  /** @param {Desk} desk */
  constructor(desk) {
    this.#desk = desk;
    /** @type {(listing: Listing, find: (asset: Asset) => Trouble[]) => {listing: Listing, of: typeof find}} */
    const list = (listing, find) => ({ listing, of: remembering(find) });
    this.#lists = [
      list(new Listing("late", "All work is placed on time.", 4), (asset) => this.#lateWork(asset)),
      list(new Listing("risks", "No order is at risk.", 5), (asset) => this.#ordersAtRisk(asset)),
      list(new Listing("notices", "", 4), (asset) => this.#notices(asset)),
    ];
  }

  show() {
    const { assets, revision } = this.#desk.plant;
    if (revision === this.#revision) return;
    this.#revision = revision;
    for (const { listing, of } of this.#lists) {
      const troubles = [...assets.values()].flatMap(of).sort((a, b) => a.rank - b.rank);
      listing.show(troubles, this.#rowOf);
    }
  }

  /** One for each job. @param {Asset} asset @returns {Trouble[]} */
  #lateWork({ id, alerts, windows, schedule }) {
    /** @type {Map<string, Trouble>} */
    const byJob = new Map();
    const firstDue = (/** @type {string} */ job) => windows?.windows.find(({ jobs }) => jobs.includes(job))?.due;
    for (const { jobs, message, at } of alerts.filter((alert) => alert.kind === "late")) {
      const stop = schedule?.stops.find((each) => each.late && each.tasks.some((task) => task.job === jobs[0]))?.id;
      const trouble = { subject: jobs.join(", "), tag: stop ? "late" : "unplaced", rank: firstDue(jobs[0]) ?? at };
      byJob.set(jobs[0], { ...trouble, asset: id, tone: "late", stop, tell: () => message });
    }
    for (const { window, reason } of schedule?.unplaced ?? []) {
      const { jobs = [window], due = 0 } = windows?.windows.find((each) => each.id === window) ?? {};
      const trouble = { asset: id, subject: jobs.join(", "), tag: "unplaced", tone: "late", rank: due };
      if (!byJob.has(jobs[0])) byJob.set(jobs[0], { ...trouble, tell: () => reason });
    }
    return [...byJob.values()];
  }

  /** @param {Asset} asset @returns {Trouble[]} */
  #ordersAtRisk({ id, outlook }) {
    const { zone, definition } = this.#desk.plant;
    return (outlook?.orders ?? [])
      .filter(({ chance }) => chance < definition.service_level)
      .map(({ id: subject, due, chance }) => {
        const tell = () => `Due ${zone.moment(due)}`;
        return { asset: id, subject, tag: `${percent(chance)} on time`, tone: "risk", rank: due, tell };
      });
  }

  /** @param {Asset} asset @returns {Trouble[]} */
  #notices(asset) {
    const { zone } = this.#desk.plant;
    /** @type {(rank: number, tag: string, text: string) => Trouble} */
    const notice = (rank, tag, text) => ({
      asset: asset.id,
      subject: "",
      tag,
      tone: tag,
      rank,
      tell: () => sentence(text),
    });
    const results = STAGES.flatMap((stage) => asset[stage] ?? []);
    const errors = new Set(results.flatMap(({ error }) => error || []));
    const warnings = new Set([asset.activity, ...results].flatMap((each) => each?.warnings ?? []));
    const alerts = asset.alerts.filter((alert) => !isListedElsewhere(alert, asset));
    const since = asset.activity?.stale_since;
    return [
      ...[...errors].map((error) => notice(0, "fault", error)),
      ...(since ? [notice(1, "stale", `Its control system has not been heard since ${zone.moment(since)}`)] : []),
      ...alerts.map(({ kind, message }) => notice(2, kind, message)),
      ...[...warnings].map((warning) => notice(3, "warning", warning)),
    ];
  }

  /** @param {Trouble} trouble */
  #row({ asset, subject, tag, tone, stop, tell }) {
    const link = assetLink(this.#desk, asset, subject || tag, stop);
    const heading = html("header", {}, link, span("name grow", subject), span(`tag ${tone}`, tag));
    return html("article", { class: "trouble" }, heading, html("p", { class: "quiet" }, tell()));
  }
}

/** @type {(alert: Alert, asset: Asset) => boolean} */
function isListedElsewhere({ kind, id }, asset) {
  return kind === "opportunity" || kind === "late" || id.startsWith(`risk/${asset.id}/order/`);
}
