// What the page knows of a plant, folded from its stream.

import { Zone } from "../zone.js";

export const STAGES = /** @type {const} */ (["packages", "caps", "windows", "schedule", "offers", "outlook"]);

export class Plant {
  /** @type {Map<string, Asset>} */
  assets = new Map();
  zone = new Zone("UTC");
  definition = /** @type {Definition} */ ({});
  status = /** @type {Status} */ ({});
  /** Rises with every change but that of the time. */
  revision = 0;
  #heardAt = 0;
  #advancedAt = 0;

  get name() {
    return this.status.plant;
  }

  /** The plant's time. The browser's clock only measures how long ago that was heard. */
  get now() {
    return this.status.at + (this.status.clock === "wall" ? Date.now() - this.#heardAt : 0);
  }

  get isReplanning() {
    return BigInt(this.status.planned) < BigInt(this.status.position);
  }

  /** For how long events have been waiting while the plan has made no progress. */
  get stalledFor() {
    return this.#heardAt - this.#advancedAt;
  }

  /** @param {(alert: Alert) => boolean} wanted */
  alerts(wanted) {
    const found = [...this.assets.values()].flatMap((asset) => asset.alerts.filter(wanted));
    return found.sort((a, b) => a.at - b.at);
  }

  /** The first round of a connection holds everything, so nothing is kept from before. @param {Message[]} round */
  restart(round) {
    this.assets = new Map();
    this.apply(round);
  }

  /** @param {Message[]} round */
  apply(round) {
    for (const { topic, value } of round) {
      if (topic === "status") this.#hear(value);
      else if (topic === "definition") this.#define(value);
      else this.#update(topic, value);
    }
    if (round.length > 1) this.revision += 1;
  }

  /** @param {Status} status */
  #hear(status) {
    const wasWaiting = status.planned === this.status.planned && this.isReplanning;
    [this.status, this.#heardAt] = [status, Date.now()];
    if (!wasWaiting) this.#advancedAt = this.#heardAt;
  }

  /** @param {Definition} definition */
  #define(definition) {
    const before = this.assets;
    this.definition = definition;
    this.zone = new Zone(definition.timezone);
    this.assets = new Map(
      definition.assets.map((each) => [each.id, { alerts: [], ...before.get(each.id), id: each.id, definition: each }]),
    );
  }

  /** @param {string} topic @param {any} value */
  #update(topic, value) {
    const asset = this.assets.get(value.asset);
    if (!asset) return;
    const others = asset.alerts.filter((alert) => alert.id !== value.id);
    const alerts = { alert: [...others, value], withdrawn: others }[topic];
    this.assets.set(asset.id, alerts ? { ...asset, alerts } : { ...asset, [topic]: value });
  }
}

/**
 * The stoppage under way: a failure before an idle period.
 * @type {(asset: Asset, now: number) => Stoppage | undefined}
 */
export function stoppageOf(asset, now) {
  const current = (asset.activity?.stoppages ?? []).filter(({ start, end = Infinity }) => start <= now && now < end);
  return current.sort((a, b) => a.cause.localeCompare(b.cause))[0];
}

/**
 * The one word that a planner most needs about an asset, or none if all is well.
 * @type {(asset: Asset, now: number) => string}
 */
export function conditionOf(asset, now) {
  const cause = stoppageOf(asset, now)?.cause;
  const kinds = new Set(asset.alerts.map((alert) => alert.kind));
  const conditions = {
    paused: asset.definition.paused,
    stale: asset.activity?.stale_since,
    down: cause === "failure",
    idle: cause === "idle",
    fault: STAGES.some((stage) => asset[stage]?.error),
    late: kinds.has("late") || asset.schedule?.unplaced.length,
    offer: kinds.has("opportunity"),
    risk: kinds.has("risk"),
  };
  return Object.entries(conditions).find(([, holds]) => holds)?.[0] ?? "";
}

/**
 * Its jobs, then the work that is needed once.
 * @type {(asset: Asset) => string[]}
 */
export function workOf({ definition, activity, windows }) {
  const work = [...definition.jobs, ...(activity?.defects ?? []), ...(windows?.defects ?? [])];
  return [...new Set(work.map(({ id }) => id))];
}

/** @type {(asset: Asset, job: string) => JobWindow[]} */
export const windowsOf = ({ windows }, job) =>
  windows ? [...windows.windows, ...windows.upcoming].filter((window) => window.jobs.includes(job)) : [];

/** @type {(stop: Stop) => string[]} */
export const jobsOf = (stop) => stop.tasks.map((task) => task.job);
