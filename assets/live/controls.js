// Buttons, switches and meters.

import { set } from "./commands.js";
import { make, note, putAttribute, withText } from "./dom.js";
import { clamp } from "./scales.js";
import { follow, isOn, numberAt } from "./values.js";

const meterFloorDbfs = -60;

/**
 * @param {Parameters<typeof make>[1]} attributes
 * @param {() => void} action
 * @param {import("./dom.js").Child[]} children
 */
export function button(attributes, action, ...children) {
  const element = make("button", { type: "button", ...attributes }, ...children);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} address */
const flip = (address) => set(address, isOn(address) ? 0 : 1);

/**
 * @param {string} address
 * @param {string} name Of what it mutes.
 */
export function muteButton(address, name) {
  const element = button({ class: "mute", "aria-label": `Mute ${name}`, "aria-pressed": () => isOn(address) }, () =>
    flip(address),
  );
  return withText(element, () => (isOn(address) ? "Muted" : "Mute"));
}

/**
 * @param {string} address
 * @param {string} label
 * @param {string} meaning
 */
export function switchRow(address, label, meaning) {
  const attributes = {
    class: "row",
    role: "switch",
    "aria-label": label,
    "aria-description": meaning,
    "aria-checked": () => isOn(address),
  };
  return button(
    attributes,
    () => flip(address),
    make("span", {}, label, note(meaning)),
    make("span", { class: "switch" }),
  );
}

/**
 * A row that shows a value, and opens a dialog.
 * @param {string} label
 * @param {() => string} value
 * @param {() => void} open
 */
export function openingRow(label, value, open) {
  const attributes = { class: "row opens", "aria-haspopup": "dialog" };
  return button(attributes, open, make("bdi", {}, label), " ", withText(make("bdi", { class: "value" }), value));
}

/**
 * A peak meter. It moves in whole decibels and by a transform alone, which costs a phone no layout.
 * @param {() => number} peakDbfs
 * @param {string} label
 */
export function meter(peakDbfs, label) {
  const cover = make("span");
  const attributes = {
    class: "meter",
    role: "meter",
    "aria-label": label,
    "aria-valuemin": meterFloorDbfs,
    "aria-valuemax": 0,
  };
  let shownDbfs = NaN;
  return follow(make("span", attributes, cover), (element) => {
    const dbfs = isOn("/poise/connected") ? clamp(Math.round(peakDbfs()), meterFloorDbfs, 0) : meterFloorDbfs;
    if (dbfs === shownDbfs) return;
    shownDbfs = dbfs;
    putAttribute(element, "aria-valuenow", dbfs);
    cover.style.transform = `scaleX(${dbfs / meterFloorDbfs})`;
  });
}

/** @param {import("./show.js").Channel} channel */
export const inputMeter = (channel) => meter(() => numberAt(channel.at("peak")), `${channel.name} input level`);
