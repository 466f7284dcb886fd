// Warnings and refusals. The newest has a place of its own in the header, so it neither covers nor moves a control.

import { closeAllDialogs, openSheet } from "./dialogs.js";
import { $, make, putAttribute, putText, withChildren } from "./dom.js";
import { announceChange, dependOn, follow } from "./values.js";
import { capitalised, timeOfDay } from "./words.js";

/** @typedef {{id: number, text: string, timeMs: number, isRead: boolean}} Warning */

const mostKept = 100;

/**
 * The newest comes first.
 * @type {Warning[]}
 */
const warnings = [];

function currentWarnings() {
  dependOn("/page/warnings");
  return warnings;
}

/**
 * Poise sends its recent warnings again on each connection, and its ids start again when it restarts.
 * @param {{id: number, age_s: number, text: string}[]} messages
 */
export function addWarnings(messages) {
  for (const { id, age_s: ageSeconds, text } of messages) {
    const timeMs = Date.now() - 1000 * ageSeconds;
    const isKnown = warnings.some(
      (known) => known.id === id && known.text === text && Math.abs(known.timeMs - timeMs) < 5000,
    );
    if (!isKnown) add({ id, text, timeMs, isRead: false });
  }
}

/**
 * On a new connection, those that Poise no longer has are from an earlier show.
 * @param {{id: number, text: string}[]} messages
 */
export function retireWarningsBut(messages) {
  for (const warning of warnings)
    warning.isRead ||= !messages.some(({ id, text }) => id === warning.id && text === warning.text);
  announceChange("/page/warnings");
}

/** @param {string} cause */
export function addRefusal(cause) {
  const text = `Not done: ${cause}`;
  if (warnings[0]?.text === text) warnings.shift(); // A drag may be refused many times a second.
  add({ id: -1, text, timeMs: Date.now(), isRead: false });
}

/** @param {number} startMs */
export const hasWarnedSince = (startMs) => warnings.some(({ timeMs }) => timeMs >= startMs);

/** @param {Warning} warning */
function add(warning) {
  warnings.unshift(warning);
  warnings.splice(mostKept);
  announceChange("/page/warnings");
  if (!matchMedia("(prefers-reduced-motion)").matches)
    $("#warnings").animate({ filter: ["brightness(1.6)", "none"] }, 700);
}

export function startWarnings() {
  $("#warnings").addEventListener("click", openList);
  follow($("#warnings"), (element) => {
    const unread = currentWarnings().filter(({ isRead }) => !isRead);
    element.hidden = warnings.length === 0;
    putAttribute(element, "data-unread", unread.length > 0);
    putText($("#latest"), unread.length > 0 ? capitalised(unread[0].text) : "Warnings");
    putText($("#unread"), String(unread.length || warnings.length));
  });
}

function openList() {
  /** @param {Warning} warning */
  const item = ({ text, timeMs, isRead }) =>
    make("li", { "data-unread": !isRead }, make("time", {}, timeOfDay(timeMs)), make("p", {}, capitalised(text)));

  closeAllDialogs();
  const times = () => currentWarnings().map(({ timeMs }) => timeMs);
  openSheet(
    "Warnings",
    withChildren(make("ul", { class: "warnings" }), times, () => warnings.map(item)),
  );
  for (const warning of warnings) warning.isRead = true;
  announceChange("/page/warnings");
}
