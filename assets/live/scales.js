// The travel, the steps and the wording of each kind of slider.

import { brief, signed } from "./words.js";

/**
 * @typedef {object} Scale
 * @property {number[]} marks The values at even distances along the slider. Steps can go beyond them, but a drag cannot.
 * @property {number} step Of the − and + buttons, and of the arrow keys.
 * @property {number} grain Every value that the slider sets is a multiple of this.
 * @property {(value: number) => string} text
 * @property {number} [origin] Where the slider has a tick.
 * @property {boolean} [isTwoSided] Its rail is not filled, because neither end means "more".
 */

/** @param {number} db */
const decibels = (db) => `${signed(db)} dB`;

/** @param {number} pan */
function panText(pan) {
  const percent = Math.round(100 * Math.abs(pan));
  return percent === 0 ? "Centre" : `${pan < 0 ? "Left" : "Right"} ${percent}`;
}

/** @satisfies {Record<string, Scale>} */
export const scales = {
  target: { marks: [-40, -20, -10, 0, 10], step: 1, grain: 0.1, text: (lu) => `${signed(lu)} LU` },
  fader: { marks: [-90, -40, -20, -10, 0, 10], step: 1, grain: 0.1, text: decibels, origin: 0 },
  group: { marks: [-60, -24, -12, -6, 0, 6], step: 1, grain: 0.1, text: decibels, origin: 0 },
  weight: { marks: [-12, 12], step: 1, grain: 0.5, text: decibels, origin: 0, isTwoSided: true },
  boost: { marks: [0, 12], step: 1, grain: 0.5, text: (db) => `${brief(db)} dB` },
  cut: { marks: [0, 24], step: 1, grain: 0.5, text: (db) => `${brief(db)} dB` },
  pan: { marks: [-1, 1], step: 0.1, grain: 0.05, text: panText, origin: 0, isTwoSided: true },
  highPass: { marks: [0, 100, 200, 400], step: 10, grain: 10, text: (hz) => (hz > 0 ? `${Math.round(hz)} Hz` : "Off") },
  stream: { marks: [-36, -12], step: 1, grain: 0.5, text: (lufs) => `${signed(lufs)} LUFS` },
};

/**
 * @param {number} value
 * @param {number} lowest
 * @param {number} highest
 */
export const clamp = (value, lowest, highest) => Math.min(Math.max(value, lowest), highest);

/**
 * From 0 at the first mark to 1 at the last, and on beyond both.
 * @param {Scale} scale
 * @param {number} value
 */
export function positionOf({ marks }, value) {
  const i = clamp(marks.filter((mark) => mark <= value).length - 1, 0, marks.length - 2);
  return (i + (value - marks[i]) / (marks[i + 1] - marks[i])) / (marks.length - 1);
}

/**
 * The inverse of `positionOf`.
 * @param {Scale} scale
 * @param {number} position
 */
export function valueAtPosition({ marks }, position) {
  const place = position * (marks.length - 1);
  const i = clamp(Math.floor(place), 0, marks.length - 2);
  return marks[i] + (place - i) * (marks[i + 1] - marks[i]);
}
