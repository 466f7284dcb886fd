// How numbers and the names of Poise's own things are written.

const silenceDb = -120;

/**
 * With its sign, as in "+1.5" and "−3.0".
 * @param {number} value
 */
export function signed(value, places = 1) {
  const size = Math.abs(value).toFixed(places);
  return Number(size) === 0 ? size : (value < 0 ? "−" : "+") + size;
}

/**
 * A dash stands for silence.
 * @param {number} value
 * @param {string} unit
 */
export const level = (value, unit) => (value <= silenceDb ? "–" : `${signed(value)} ${unit}`);

/**
 * With no ".0" at its end.
 * @param {number} value
 */
export const brief = (value) => String(Number(value.toFixed(1)));

/**
 * Such as "3:07" or "1:03:07".
 * @param {number} seconds
 */
export function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const [first, ...others] = hours > 0 ? [hours, minutes, rest] : [minutes, rest];
  return [first, ...others.map((part) => String(part).padStart(2, "0"))].join(":");
}

/** @param {number} timeMs */
export const timeOfDay = (timeMs) => new Date(timeMs).toLocaleTimeString([], { timeStyle: "short" });

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * "lead_vocal" becomes "Lead vocal".
 * @param {string} name
 */
export const titleOf = (name) => capitalised(name.replace(/[_-]/g, " "));
