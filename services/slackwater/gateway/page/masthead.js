// The top line: the plant, its figures, its clock, and whether what the page shows is live.

import { byId, fill, html, write } from "./dom.js";
import { DAY, amount, percent } from "./words.js";
/** @import { Plant } from "./live/plant.js" */

export class Masthead {
  #plant;
  #counted = "";

  /** @param {Plant} plant */
  constructor(plant) {
    this.#plant = plant;
    byId("plants").addEventListener("change", () => {
      location.search = String(new URLSearchParams({ plant: byId("plants").value }));
    });
  }

  /** @param {string[]} names @param {string} current */
  list(names, current) {
    const options = [...new Set([...names, current])].map((name) => new Option(name, name, false, name === current));
    fill(byId("plants"), ...options);
    byId("plants").hidden = !current;
  }

  connected() {
    byId("banner").hidden = true;
    document.body.classList.remove("lost");
    write(byId("connection"), "Live");
    byId("connection").className = this.#plant.isReplanning ? "replanning" : "live";
    byId("connection").title = this.#plant.isReplanning ? "Planning for the latest events" : "The plan is up to date";
  }

  /** @param {string} cause */
  disconnected(cause) {
    const { name, zone, status } = this.#plant;
    const why = cause && `: ${cause}`;
    const text = name
      ? `Connection lost${why}. This is the plan as of ${zone.moment(status.at)}. Trying again…`
      : `Not connected${why}. Trying again…`;
    write(byId("banner"), text);
    byId("banner").hidden = false;
    document.body.classList.add("lost");
    write(byId("connection"), "Offline");
    byId("connection").className = byId("connection").title = "";
    document.title = "Offline · Slackwater";
  }

  show() {
    const { name, zone, now, status, revision } = this.#plant;
    const date = `${zone.day(now)} ${zone.wall(now).getUTCFullYear()}`;
    const replay = status.clock === "events" ? ", by the events" : "";
    write(byId("clock"), `${date} ${zone.time(now)} ${zone.name}${replay}`);
    const offers = this.#plant.alerts((alert) => alert.kind === "opportunity").length;
    if (byId("banner").hidden) document.title = `${offers ? `(${offers}) ` : ""}${name} · Slackwater`;
    const counted = `${revision} ${zone.time(now)}`;
    if (counted !== this.#counted) fill(byId("figures"), ...this.#figures());
    this.#counted = counted;
  }

  #figures() {
    const { now } = this.#plant;
    const assets = [...this.#plant.assets.values()];
    const stops = assets.flatMap((asset) => asset.schedule?.stops ?? []).filter((stop) => stop.end > now);
    const shares = assets.flatMap(({ outlook }) => (outlook?.quantiles.length ? [outlook.availability] : []));
    const mean = shares.reduce((sum, share) => sum + share, 0) / shares.length;
    const figures = {
      "Stops in 7 days": amount(stops.filter((stop) => stop.start < now + 7 * DAY).length),
      "To the horizon": amount(stops.length),
      "Planned cost": amount(stops.reduce((sum, stop) => sum + stop.cost, 0)),
      "Mean availability": shares.length ? percent(mean, 1) : "–",
    };
    return Object.entries(figures).map(([name, value]) => html("div", {}, html("dt", {}, name), html("dd", {}, value)));
  }
}
