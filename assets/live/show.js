// What the show is made of: its channels, groups and monitors, and what this page may set.

import { numbersMatching, textAt } from "./values.js";

/** @typedef {{monitor: string, url: string, qr: string[]}} Link */

/**
 * @typedef {object} Hello
 * @property {number} monitor A performer's monitor, from 1. It is 0 on the page of the whole show.
 * @property {Record<string, [number, number] | null>} settings
 * @property {string[]} [roles]
 * @property {string[]} [templates]
 * @property {Link[]} [links]
 */

/** @typedef {{input: number, name: string, at: (parameter: string) => string}} Channel */

export const show = {
  /** @type {Hello} */
  hello: { monitor: 0, settings: {} },
  /** @type {Channel[]} */
  channels: [],
  /** @type {number[]} */
  monitors: [],
};

/**
 * In the order and the words of engine/roles/group_looks.h. views.css has their colours.
 * @type {Record<string, string>}
 */
export const groupTitles = {
  lead_vocal: "Lead vocal",
  backing_vocal: "Backing vocals",
  drums: "Drums",
  percussion: "Percussion",
  bass: "Bass",
  guitar: "Guitars",
  keys: "Keys",
  synth: "Synths",
  strings: "Strings",
  brass: "Brass",
  woodwind: "Woodwind",
  fx: "Effects",
  speech: "Speech",
  other: "Other",
};

/**
 * Call it once the hello's values are in. Returns whether the show differs from the one that the page was made for.
 * @param {Hello} hello
 */
export function learnShow(hello) {
  const before = JSON.stringify(show);
  show.hello = hello;
  show.monitors = numbersMatching(/^\/poise\/monitor\/(\d+)\/name$/);
  show.channels = numbersMatching(/^\/poise\/ch\/(\d+)\/name$/).map((input) => ({
    input,
    name: textAt(`/poise/ch/${input}/name`),
    at: (parameter) => `/poise/ch/${input}/${parameter}`,
  }));
  return JSON.stringify(show) !== before;
}

/** @param {string} address */
export const maySet = (address) => address in show.hello.settings;

/** @param {Channel} channel */
export const groupOf = (channel) => textAt(channel.at("group"));

/** @param {string} group */
export const membersOf = (group) => show.channels.filter((channel) => groupOf(channel) === group);

export const groupsInUse = () => Object.keys(groupTitles).filter((group) => membersOf(group).length > 0);
