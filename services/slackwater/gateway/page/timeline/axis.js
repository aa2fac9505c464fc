// The time axis, ruled by the plant's calendar.

import { DAY, HOUR, MINUTE } from "../words.js";
/** @import { Zone } from "../zone.js" */
/** @import { Brush } from "./brush.js" */
/** @import { View } from "./view.js" */

/** @typedef {Period & {label: string}} Tick */
/** @typedef {{major: Tick[], minor: Tick[]}} Ticks */

const STEPS = [15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR];
const WEEK = 7 * DAY;
const A_MONDAY = 4 * DAY;

/**
 * Days over hours, months over days or weeks, or years over months: the finest that has room for its labels.
 * @type {(view: View, zone: Zone) => Ticks}
 */
export function ticksOf(view, zone) {
  const pixels = (/** @type {number} */ length) => (length / view.length) * view.width;
  /** @type {(times: number[], label: (time: number) => string | number) => Tick[]} */
  const ticks = (times, label) =>
    times.slice(1).map((end, i) => ({ start: times[i], end, label: `${label(times[i])}` }));
  const year = (/** @type {number} */ time) => zone.wall(time).getUTCFullYear();
  const step = STEPS.find((each) => pixels(each) >= 44);
  if (step) {
    const major = ticks(every(DAY, view, zone), (time) => zone.day(time));
    return { major, minor: ticks(every(step, view, zone), (time) => zone.time(time)) };
  }
  if (pixels(WEEK) < 24) {
    return { major: ticks(months(12, view, zone), year), minor: ticks(months(1, view, zone), (t) => zone.month(t)) };
  }
  const days = every(pixels(DAY) >= 24 ? DAY : WEEK, view, zone);
  const words = pixels(DAY) >= 52 || (pixels(DAY) < 24 && pixels(WEEK) >= 52) ? 0 : 1;
  return {
    major: ticks(months(1, view, zone), (time) => `${zone.month(time)} ${year(time)}`),
    minor: ticks(days, (time) => zone.day(time).split(" ").slice(words, 2).join(" ")),
  };
}

/**
 * Round readings of the plant's clock, around the view. An hour that the clocks repeat is there twice.
 * @type {(step: number, view: View, zone: Zone) => number[]}
 */
function every(step, view, zone) {
  const first = Math.floor((+zone.wall(view.start) - A_MONDAY) / step) * step + A_MONDAY;
  const times = [zone.instant(first)];
  for (let count = 1; times[count - 1] < view.end; count += 1) {
    times.push(step <= HOUR ? times[0] + count * step : zone.instant(first + count * step));
  }
  return times;
}

/** @type {(step: number, view: View, zone: Zone) => number[]} */
function months(step, view, zone) {
  const wall = zone.wall(view.start);
  const times = [];
  for (let month = wall.getUTCMonth() - (wall.getUTCMonth() % step); (times.at(-1) ?? 0) < view.end; month += step) {
    times.push(zone.instant(Date.UTC(wall.getUTCFullYear(), month)));
  }
  return times;
}

/** @type {(brush: Brush, view: View, ticks: Ticks, now: number) => void} */
export function paintAxis(brush, view, { major, minor }, now) {
  const height = brush.height / 2;
  /** @type {(tick: Tick, y: number) => import("./brush.js").Box} */
  const box = ({ start, end }, y) => ({ x: view.x(start), y, width: view.x(end) - view.x(start), height });
  for (const tick of minor) {
    brush.rule("grid", view.x(tick.start), height);
    if (tick.start >= view.start || tick.end - tick.start > 20 * HOUR)
      brush.label("quiet", tick.label, box(tick, height - 1));
  }
  for (const tick of major) {
    brush.rule("line", view.x(tick.start));
    brush.label("ink", tick.label, box(tick, 2));
  }
  brush.dot("now", Math.round(view.x(now)) + 0.5, brush.height, 4);
}

/**
 * What lies under every row: the past and what is beyond the horizon shaded, and the axis's lines.
 * @type {(brush: Brush, view: View, ticks: Ticks, planned: Period) => void}
 */
export function paintGrid(brush, view, { major, minor }, planned) {
  const { width, height } = brush;
  brush.fill("shade", { x: 0, y: 0, width: Math.min(Math.max(view.x(planned.start), 0), width), height });
  brush.fill("shade", { x: Math.max(view.x(planned.end), 0), y: 0, width, height });
  for (const tick of minor) brush.rule("grid", view.x(tick.start));
  for (const tick of major) brush.rule("line", view.x(tick.start));
}
