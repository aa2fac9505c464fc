// An asset's stops, each with why it is where it is. It is also the timeline's row in words.

import { html, span } from "../dom.js";
import { jobsOf } from "../live/plant.js";
import { amount, counted, duration, sentence } from "../words.js";
/** @import { Child } from "../dom.js" */
/** @import { Desk } from "../main.js" */

/** @type {(asset: Asset, desk: Desk) => Child[]} */
export function stopsOf(asset, desk) {
  const { schedule } = asset;
  const none = !schedule ? "Not planned yet." : schedule.error || "None within the horizon.";
  return [
    html("h3", {}, "Stops, and why"),
    schedule?.proposal && proposal(asset, schedule.proposal, desk),
    ...(schedule?.unplaced ?? []).map((each) => unplaced(asset, each, desk)),
    ...(schedule?.stops ?? []).map((each) => stop(asset, each, desk)),
    !schedule?.stops.length && html("p", { class: "quiet" }, none),
  ];
}

/** @type {(label: string, key: string, onclick: () => void) => HTMLElement} */
const action = (label, key, onclick) => html("button", { class: "link", "data-key": key, onclick }, label);

/** @type {(asset: Asset, stop: Stop, desk: Desk) => HTMLElement} */
function stop(asset, stop, { plant, form, decisions, chosen, choose }) {
  const [jobs, { zone, now }] = [jobsOf(stop), plant];
  const pin = stop.pinned && asset.activity?.pins.find((each) => each.jobs.some((job) => jobs.includes(job)));
  const change = asset.schedule?.changes.find((each) => each.stop === stop.id && each.kind === "moved");
  const moved = change?.was ? ` Moved from ${zone.moment(change.was, now)}. ${sentence(change.reason)}` : "";
  const isNext = !asset.schedule?.stops.some(
    (other) => other.start < stop.start && jobsOf(other).some((job) => jobs.includes(job)),
  );
  const when = action(zone.moment(stop.start, now), `show ${stop.id}`, () => choose(asset.id, stop.id));
  when.classList.add("when");
  const heading = html(
    "header",
    {},
    when,
    span("quiet name grow", duration(stop.end - stop.start), stop.place && ` at ${stop.place}`),
    stop.late && span("tag late", "late"),
    stop.pinned && span("tag pinned", "pinned"),
    pin && action("Unpin", `pin ${stop.id}`, () => decisions.unpin(asset.id, pin)),
    !pin && isNext && action("Pin…", `pin ${stop.id}`, () => form.open("pin", asset.id, { jobs, start: stop.start })),
    isNext && action("Done…", `done ${stop.id}`, () => form.open("work_done", asset.id, { jobs })),
  );
  return html(
    "article",
    { "aria-current": stop.id === chosen.stop && "true" },
    heading,
    html("p", { class: "work" }, span("grow", jobs.join(", ")), span("quiet figure", `cost ${amount(stop.cost)}`)),
    html("p", { class: "quiet" }, stop.reason + moved),
  );
}

/** @type {(asset: Asset, unplaced: Schedule["unplaced"][0], desk: Desk) => HTMLElement} */
function unplaced(asset, { window, reason }, { plant, form }) {
  const { jobs = [window], due } = asset.windows?.windows.find(({ id }) => id === window) ?? {};
  const heading = html(
    "header",
    {},
    span("when grow", due ? `Due ${plant.zone.moment(due, plant.now)}` : ""),
    span("tag late", "unplaced"),
    action("Pin…", `pin ${window}`, () => form.open("pin", asset.id, { jobs })),
  );
  return html("article", {}, heading, html("p", {}, jobs.join(", ")), html("p", { class: "quiet" }, reason));
}

/** @type {(asset: Asset, proposal: Proposal, desk: Desk) => HTMLElement} */
function proposal(asset, { moves, saving, late_avoided }, { plant, decisions }) {
  const gains = [
    saving > 0 && `saves ${amount(saving)}`,
    late_avoided > 0 && `avoids ${counted(late_avoided, "late stop")}`,
  ];
  const heading = html(
    "header",
    {},
    span("when grow", `Moving ${counted(moves.length, "order")} ${gains.filter(Boolean).join(" and ")}`),
    action("Move them", "move", () => decisions.moveOrders(asset.id, moves)),
  );
  const list = moves.map((move) => `${move.id} to ${plant.zone.moment(move.start)}`).join("; ");
  return html("article", { class: "proposal" }, heading, html("p", { class: "quiet" }, list));
}
