// What the page asks of Poise. Switches show only what Poise has answered; a slider runs ahead of the answer.

import { isOn, numberAt, update, valueAt } from "./values.js";

const throttleMs = 40;
const echoWaitMs = 1000;
const refusalWaitMs = 2500; // By then a page that is cut off has noticed it.

/** @type {(message: object) => void} */
let transmit = () => {};

/**
 * The sliders' values that have not been sent yet.
 * @type {Map<string, number>}
 */
const unsent = new Map();
let throttle = 0;

/**
 * The timer that gives up on each value that Poise has not echoed yet.
 * @type {Map<string, number>}
 */
const awaited = new Map();

/**
 * What to call if the last command to an address fails.
 * @type {Map<string, () => void>}
 */
const onFailure = new Map();

/** @param {string} address */
const wishAddress = (address) => `/page/wish${address}`;

/** @param {(message: object) => void} sender */
export function sendThrough(sender) {
  transmit = sender;
}

/**
 * @param {string} address
 * @param {import("./values.js").Value} value
 */
export function set(address, value) {
  flush(); // Commands arrive in the order in which they were given.
  forget(address);
  transmit({ set: address, value });
}

/**
 * Gives a command that changes no value. Poise answers only to refuse, so silence on a live connection means yes.
 * @param {string} address
 * @returns {Promise<boolean>} Whether Poise has taken it.
 */
export function command(address) {
  set(address, 1);
  return new Promise((resolve) => {
    onFailure.set(address, () => resolve(false));
    setTimeout(() => resolve(true), refusalWaitMs);
  });
}

/**
 * Sets a number that may change many times a second. The first goes at once, and the last always goes.
 * @param {string} address
 * @param {number} value
 */
export function slide(address, value) {
  if (!isOn("/page/online")) return;
  clearTimeout(awaited.get(address));
  awaited.set(
    address,
    setTimeout(() => forget(address), echoWaitMs),
  );
  update({ [wishAddress(address)]: value });
  unsent.set(address, value);
  if (!throttle) flush();
}

/**
 * What a slider shows: the number that was last asked for, until Poise has caught up.
 * @param {string} address
 */
export const wishedNumberAt = (address) => Number(valueAt(wishAddress(address)) ?? numberAt(address));

/** Call it when values have come. */
export function noteEchoes() {
  for (const address of awaited.keys())
    if (!unsent.has(address) && Math.abs(wishedNumberAt(address) - numberAt(address)) < 0.005) forget(address);
}

/** @param {string} address */
export function noteRefusal(address) {
  forget(address);
  onFailure.get(address)?.();
}

export function noteCutOff() {
  for (const address of [...awaited.keys(), ...onFailure.keys()]) noteRefusal(address);
}

/** @param {string} address */
function forget(address) {
  clearTimeout(awaited.get(address));
  awaited.delete(address);
  unsent.delete(address);
  update({ [wishAddress(address)]: undefined });
}

function flush() {
  clearTimeout(throttle);
  throttle = unsent.size > 0 ? setTimeout(flush, throttleMs) : 0;
  for (const [address, value] of unsent) transmit({ set: address, value });
  unsent.clear();
}
