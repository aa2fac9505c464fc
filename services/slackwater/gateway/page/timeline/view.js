// The stretch of time that the timeline shows.

import { DAY, HOUR } from "../words.js";
/** @import { Plant } from "../live/plant.js" */

/** As much of the past as the gateway's stream holds. */
export const PAST = 7 * DAY;

const SHORTEST = 2 * HOUR;
const BEFORE_NOW = 0.08;
const LENGTHS = new Map([
  ["shift", 8 * HOUR],
  ["day", DAY],
  ["week", 7 * DAY],
]);

export class View {
  width = 1;
  start = 0;
  length = DAY;
  /** The named length in use, until the planner zooms freely. */
  span = "week";
  /** Until the planner moves away, the view moves on with the time. */
  followsNow = true;
  #plant;

  /** @param {Plant} plant */
  constructor(plant) {
    this.#plant = plant;
  }

  get end() {
    return this.start + this.length;
  }

  /** @param {number} time */
  x(time) {
    return ((time - this.start) / this.length) * this.width;
  }

  /** @param {Period} period */
  touches({ start, end }) {
    return end >= this.start && start <= this.end;
  }

  /** Brings the view up to the plant's time, and within what is known. */
  settle() {
    const { now, status } = this.#plant;
    const ahead = status.horizon_end - now;
    if (this.span) this.length = (LENGTHS.get(this.span) ?? ahead) / (1 - BEFORE_NOW);
    if (this.followsNow) this.start = now - Math.min(BEFORE_NOW * this.length, PAST);
    this.start = Math.max(Math.min(this.start, status.horizon_end - this.length / 2), now - PAST);
  }

  /** @param {string} span */
  choose(span) {
    this.span = span;
    this.followsNow ||= span === "horizon";
  }

  /** @param {number} share Of the width. */
  pan(share) {
    this.followsNow = false;
    this.start += share * this.length;
  }

  /** @param {number} factor @param {number} [about] The share of the width that stays put. Default: now, or the middle. */
  zoom(factor, about) {
    const longest = Math.max(this.#plant.status.horizon_end - this.#plant.now, 7 * DAY) + PAST;
    const length = Math.min(Math.max(this.length * factor, SHORTEST), longest);
    this.followsNow &&= about === undefined;
    this.start += (about ?? 0.5) * (this.length - length);
    [this.length, this.span] = [length, ""];
  }

  /** @param {Period} period */
  include(period) {
    if (!this.touches(period)) this.pan((period.start - this.start) / this.length - 0.3);
  }
}
