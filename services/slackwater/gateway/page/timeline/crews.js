// Each crew's load against the people that it has at work.

import { byId, fill, html, span, write } from "../dom.js";
import { get, pathTo } from "../live/gateway.js";
import { HOUR, duration } from "../words.js";
/** @import { Plant } from "../live/plant.js" */
/** @import { Brush } from "./brush.js" */
/** @import { Framed } from "./timeline.js" */
/** @import { View } from "./view.js" */

/** @typedef {Period & {busy: number, present: number}} Level */

export class Crews {
  #plant;
  #redraw;
  /** @type {Map<string, Duty[]> | undefined} */
  #duties;
  #dutiesEnd = 0;
  /** @type {Map<string, Level[]>} */
  #levels = new Map();
  /** @type {{id: string, size: number, row: HTMLElement, figure: HTMLElement, canvas: HTMLCanvasElement}[]} */
  #rows = [];
  /** What each of the above was made from. @type {{definition?: Definition, hour?: number, schedules?: unknown[]}} */
  #seen = {};

  /** @param {Plant} plant @param {() => void} redraw */
  constructor(plant, redraw) {
    this.#plant = plant;
    this.#redraw = redraw;
    byId("crews").addEventListener("scroll", redraw);
  }

  update() {
    const { definition, now, assets } = this.#plant;
    const [before, hour] = [this.#seen, Math.floor(now / HOUR)];
    const schedules = [...assets.values()].map((asset) => asset.schedule);
    this.#seen = { definition, hour, schedules };
    if (definition !== before.definition) this.#list();
    if (definition !== before.definition || hour !== before.hour) this.#fetchDuties();
    if (schedules.some((schedule, i) => schedule !== before.schedules?.[i])) this.#count();
  }

  /** @param {View} view @param {Framed} framed */
  paint(view, framed) {
    const { scrollTop, clientHeight } = byId("crews");
    for (const { id, size, row, figure, canvas } of this.#rows) {
      const levels = (this.#levels.get(id) ?? []).filter((level) => level.end > view.start && level.start < view.end);
      const peak = levels.reduce((most, level) => Math.max(most, level.busy), 0);
      const short = levels.reduce((sum, l) => sum + (l.busy > l.present ? l.end - l.start : 0), 0);
      write(figure, !this.#duties ? "" : short ? `short ${duration(short)}` : `peak ${peak} of ${size}`);
      figure.classList.toggle("bad", short > 0);
      if (row.offsetTop + row.offsetHeight < scrollTop || row.offsetTop > scrollTop + clientHeight) continue;
      framed(canvas, (brush) => paintLevels(brush, view, levels, Math.max(size, peak)));
    }
  }

  #list() {
    this.#rows = this.#plant.definition.crews.map(({ id, size }) => {
      const [figure, canvas] = [span("quiet"), document.createElement("canvas")];
      const heading = html("div", { class: "heading" }, html("span", { class: "name", title: id }, id), figure);
      return { id, size, figure, canvas, row: html("div", { class: "track", role: "listitem" }, heading, canvas) };
    });
    fill(byId("crews"), ...this.#rows.map(({ row }) => row));
  }

  async #fetchDuties() {
    const { horizon_end } = this.#plant.status;
    try {
      /** @type {{crews: {crew: string, duties: Duty[]}[]}} */
      const { crews } = await get(pathTo(this.#plant.name, "crews"));
      this.#dutiesEnd = horizon_end;
      this.#duties = new Map(crews.map(({ crew, duties }) => [crew, duties]));
      this.#count();
      this.#redraw();
    } catch {
      this.#seen.hour = undefined; // so that the next round asks again
    }
  }

  #count() {
    if (!this.#duties) return;
    const spells = new Map([...this.#duties.keys()].map((crew) => [crew, /** @type {Duty[]} */ ([])]));
    for (const { schedule } of this.#plant.assets.values()) {
      for (const work of schedule?.stops.flatMap((stop) => [...stop.setups, ...stop.tasks]) ?? []) {
        spells.get(work.crew)?.push(...spellsOf(work));
      }
    }
    this.#levels = new Map(
      [...this.#duties].map(([id, duties]) => [id, levelsOf(spells.get(id) ?? [], duties, this.#dutiesEnd)]),
    );
  }
}

/** @type {(work: Work) => Duty[]} */
function spellsOf({ start, end, people, pauses = [] }) {
  const starts = [start, ...pauses.map((pause) => pause.end)];
  return starts.map((start, i) => ({ start, end: pauses[i]?.start ?? end, people }));
}

/**
 * The periods in which neither the people at work nor those present change.
 * @type {(spells: Duty[], duties: Duty[], until: number) => Level[]}
 */
function levelsOf(spells, duties, until) {
  const changes = [
    ...spells.flatMap(({ start, end, people }) => [
      [start, people, 0],
      [end, -people, 0],
    ]),
    ...duties.flatMap(({ start, end, people }) => [
      [start, 0, people],
      [end, 0, -people],
    ]),
  ].sort((a, b) => a[0] - b[0]);
  let [busy, present] = [0, 0];
  return changes.flatMap(([start, moreBusy, morePresent], i) => {
    [busy, present] = [busy + moreBusy, present + morePresent];
    const end = Math.min(changes[i + 1]?.[0] ?? start, until);
    return end > start ? [{ start, end, busy, present }] : [];
  });
}

/**
 * A column of pixels shows the most of all the levels that touch it, so that no peak or shortage is too brief to see.
 * @type {(brush: Brush, view: View, levels: Level[], most: number) => void}
 */
function paintLevels(brush, view, levels, most) {
  const [capacity, stop, late] = [0, 0, 0].map(() => new Float32Array(view.width));
  for (const { start, end, busy, present } of levels) {
    for (let x = Math.max(Math.floor(view.x(start)), 0); x < Math.min(view.x(end), view.width); x += 1) {
      const load = busy > present ? late : stop;
      load[x] = Math.max(load[x], busy);
      capacity[x] = Math.max(capacity[x], present);
    }
  }
  for (const [colour, people] of Object.entries({ capacity, stop, late })) {
    for (let x = 0, width = 1; x < people.length; x += width) {
      for (width = 1; people[x + width] === people[x];) width += 1;
      const height = people[x] && Math.max((people[x] / most) * (brush.height - 5), 2);
      if (height) brush.fill(colour, { x, y: brush.height - height, width, height });
    }
  }
}
