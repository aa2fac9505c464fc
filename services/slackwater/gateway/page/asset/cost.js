// What it costs to do a wearing job sooner or later than is best, with its window marked.

import { html } from "../dom.js";
import { amount } from "../words.js";
import { lineChart } from "./chart.js";
/** @import { Child } from "../dom.js" */

/** @type {(asset: Asset, wanted: string, choose: (job: string) => void) => Child[]} */
export function costOf(asset, wanted, choose) {
  const wearing = asset.windows?.cadences.filter(({ wear }) => wear && wear.ages.length > 1) ?? [];
  const { job, wear } = wearing.find((cadence) => cadence.job === wanted) ?? wearing[0] ?? {};
  if (!wear) {
    const none = "No job here has a best age: each has a hard limit, or is best run to failure.";
    return [html("h3", {}, "Cost curve"), html("p", { class: "quiet" }, asset.windows ? none : "Not planned yet.")];
  }
  const options = wearing.map((each) => new Option(each.job, each.job, false, each.job === job));
  const onchange = (/** @type {{target: HTMLSelectElement}} */ { target }) => choose(target.value);
  const summary = `Extra cost by age. Window: ${amount(wear.release_age)}–${amount(wear.due_age)} ${wear.unit}.`;
  return [
    html("h3", {}, "Cost curve", html("select", { "aria-label": "Job", "data-key": "job", onchange }, ...options)),
    curve(wear, summary),
    html("p", { class: "quiet" }, summary),
  ];
}

/** @type {(wear: Wear, summary: string) => HTMLElement} */
function curve({ ages, prices, release_age, target_age, due_age }, summary) {
  /** @type {[number, number][]} */
  const points = ages.map((age, i) => [age, prices[i]]);
  const oldest = Math.max(Math.min(2 * target_age, Math.max(...ages)), 1.15 * due_age) || 1;
  const shown = points.filter(([age]) => age <= oldest).map(([, price]) => price);
  const [low, high] = [Math.min(0, ...shown), Math.max(0, ...shown) || 1];
  return lineChart({
    summary,
    points,
    x: { low: 0, high: oldest, label: amount },
    y: { low: low - (high - low) * 0.06, high, label: amount },
    band: { from: release_age, to: due_age, label: "window" },
    mark: { x: target_age, y: 0, label: "best" },
  });
}
