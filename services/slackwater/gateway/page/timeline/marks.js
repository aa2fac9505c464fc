// What an asset's row holds, and what each thing in it says of itself.

import { jobsOf, windowsOf } from "../live/plant.js";
import { amount, sentence } from "../words.js";
/** @import { Plant } from "../live/plant.js" */
/** @import { View } from "./view.js" */

/**
 * @typedef {object} Meaning
 * @property {"production" | "window" | "idle" | "failure" | "offer" | "stop" | "late"} kind
 * @property {() => string[]} tell A title, and more lines.
 * @property {string} [label]
 * @property {Stop} [stop]
 * @property {boolean} [isOpen] No one knows when it will end.
 * @typedef {Period & Meaning} Mark
 */

/**
 * From back to front.
 * @type {(asset: Asset, plant: Plant, view: View) => Mark[]}
 */
export function marksOf(asset, plant, view) {
  const marks = [
    ...(asset.activity?.entries ?? []).filter((entry) => view.touches(entry)).map((entry) => run(entry, plant)),
    ...(asset.windows?.windows ?? []).map((each) => jobWindow(each, plant)),
    ...(asset.activity?.stoppages ?? []).map((each) => stoppage(each, plant)),
    ...asset.alerts.flatMap((alert) => offer(alert, alert.tasks)),
    ...(asset.schedule?.stops ?? []).map((each) => stop(each, each, jobsOf(each), plant)),
  ];
  return marks.filter((mark) => view.touches(mark));
}

/** @type {(asset: Asset, job: string, plant: Plant, view: View) => Mark[]} */
export function marksOfJob(asset, job, plant, view) {
  const own = (/** @type {Task[]} */ tasks) => tasks.filter((task) => task.job === job);
  const marks = [
    ...windowsOf(asset, job).map((each) => jobWindow(each, plant)),
    ...asset.alerts.flatMap((alert) => offer(alert, own(alert.tasks))),
    ...(asset.schedule?.stops ?? []).flatMap((each) => own(each.tasks).map((task) => stop(each, task, [job], plant))),
  ];
  return marks.filter((mark) => view.touches(mark));
}

/** @type {(entry: Entry, plant: Plant) => Mark} */
function run(entry, { zone }) {
  const route = entry.from && entry.to ? `${entry.from} → ${entry.to}` : "";
  const tell = () => [entry.id, zone.period(entry), route, entry.due ? `Due ${zone.moment(entry.due)}` : ""];
  return { kind: "production", start: entry.start, end: entry.end, label: route || entry.id, tell };
}

/** @type {(window: JobWindow, plant: Plant) => Mark} */
function jobWindow({ jobs, release, due, reason }, { zone }) {
  const tell = () => [`Window: ${jobs.join(", ")}`, zone.period({ start: release, end: due }), sentence(reason)];
  return { kind: "window", start: release, end: due, tell };
}

/** @type {(stoppage: Stoppage, plant: Plant) => Mark} */
function stoppage({ cause, start, end, expected_end, jobs, reports }, { zone, now }) {
  const label = { failure: "Failure", idle: "Idle", withdrawal: "Withdrawn from the timetable" }[cause];
  const expected = expected_end ? `expected back ${zone.brief(expected_end, start)}` : "with no end given";
  const tell = () => [
    reports > 1 ? `${label}: ${reports} added up` : label,
    end ? zone.period({ start, end }) : `Since ${zone.moment(start)}, ${expected}`,
    jobs.join(", "),
  ];
  const until = end ?? Math.max(now, expected_end ?? now);
  return { kind: cause === "failure" ? cause : "idle", start, end: until, isOpen: !end && until === now, tell };
}

/** @type {(alert: Alert, tasks: Task[]) => Mark[]} */
function offer(alert, tasks) {
  if (!tasks.length) return [];
  const [start, end] = [Math.min(...tasks.map((task) => task.start)), Math.max(...tasks.map((task) => task.end))];
  const label = tasks.map((task) => task.job).join(", ");
  return [{ kind: "offer", start, end, label, tell: () => ["Opportunity", alert.message] }];
}

/** @type {(stop: Stop, period: Period, jobs: string[], plant: Plant) => Mark} */
function stop(stop, { start, end }, jobs, { zone }) {
  const label = jobs.join(", ");
  const title = `${stop.late ? "Late stop" : stop.pinned ? "Pinned stop" : "Stop"}: ${label}`;
  const place = stop.place && ` at ${stop.place}`;
  const tell = () => [title, zone.period({ start, end }) + place, stop.reason, `The stop costs ${amount(stop.cost)}.`];
  return { kind: stop.late ? "late" : "stop", start, end, label, stop, tell };
}
