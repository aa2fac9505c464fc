// Amounts and lengths of time, as a planner says them.

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const small = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @type {(value: number) => string} */
export const amount = (value) => (Math.abs(value) >= 100 ? whole : small).format(value);

/**
 * Never rounds to 0% or 100%, which would claim a certainty.
 * @type {(share: number, decimals?: number) => string}
 */
export function percent(share, decimals = 0) {
  const least = 10 ** -decimals;
  const shown = share > 0 && share < 1 ? Math.min(Math.max(share * 100, least), 100 - least) : share * 100;
  return `${shown.toFixed(decimals)}%`;
}

/** @type {(count: number, thing: string) => string} */
export const counted = (count, thing) => `${amount(count)} ${thing}${count === 1 ? "" : "s"}`;

/** @type {(length: number) => string} */
export function duration(length) {
  const minutes = Math.round(length / MINUTE);
  const hours = Math.floor(minutes / 60);
  if (hours >= 48) return `${Number((length / DAY).toFixed(1))} days`;
  if (hours && minutes % 60) return `${hours} h ${minutes % 60} min`;
  return hours ? `${hours} h` : `${minutes} min`;
}

/** @type {(text: string) => string} */
export const sentence = (text) => (/[.!?]$|^$/.test(text) ? text : `${text}.`);
