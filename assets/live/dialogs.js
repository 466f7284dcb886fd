// Dialogs. The browser's own modal dialogs and pickers would cover the freeze, so these cover only the workspace.

import { button } from "./controls.js";
import { $, make, named } from "./dom.js";
import { shieldLastTap } from "./double_tap.js";

/** @typedef {import("./dom.js").Child} Child */

/** @type {{layer: HTMLElement, opener: Element | null, isQuestion: boolean, backButton?: {destroy: () => void}}[]} */
const stack = [];

/**
 * A dialog that fills the workspace of a phone.
 * @param {string} title
 * @param {Child[]} children
 */
export function openSheet(title, ...children) {
  const head = make("div", { class: "head" }, make("h2", {}, named(title)), button({}, closeDialog, "Close"));
  open(
    make(
      "div",
      { class: "sheet", role: "dialog", "aria-label": title },
      head,
      make("div", { class: "body" }, ...children),
    ),
    false,
  );
}

/**
 * Asks before something that is hard to undo. Each answer is the words on a button, and what it does.
 * @param {string} question
 * @param {string} consequence
 * @param {Record<string, () => void>} answers
 */
export function ask(question, consequence, answers) {
  const buttons = Object.entries(answers).map(([words, action]) =>
    button({ class: "go" }, () => closeAnd(action), words),
  );
  const attributes = {
    class: "question",
    role: "alertdialog",
    "aria-label": question,
    "aria-description": consequence,
  };
  const choices = make(
    "div",
    { class: buttons.length > 1 ? "buttons many" : "buttons" },
    button({}, closeDialog, "Cancel"),
    ...buttons,
  );
  open(make("div", attributes, make("h2", {}, question), make("p", {}, consequence), choices), true);
}

/**
 * @template Value
 * @param {string} title
 * @param {[Value, string][]} options Each with its words.
 * @param {Value} current
 * @param {(value: Value) => void} take
 */
export function choose(title, options, current, take) {
  const rows = options.map(([value, words]) =>
    button({ "aria-pressed": value === current }, () => closeAnd(() => take(value)), named(words)),
  );
  openSheet(title, make("div", { class: "options" }, ...rows));
  rows[options.findIndex(([value]) => value === current)]?.scrollIntoView({ block: "center" });
}

export function closeAllDialogs() {
  while (stack.length > 0) closeDialog();
}

/** A question may no longer fit the show by the time that it can be answered. */
export function closeQuestions() {
  while (stack[stack.length - 1]?.isQuestion) closeDialog();
}

/**
 * @param {HTMLElement} dialog
 * @param {boolean} isQuestion
 */
function open(dialog, isQuestion) {
  const layer = make("div", { class: "layer" }, dialog);
  layer.addEventListener("click", (event) => event.target === layer && closeDialog());
  const opener = document.activeElement;
  topLayer().inert = true;
  stack.push({ layer, opener, isQuestion, backButton: watchBackButton() });
  $("#workspace").append(layer);
  dialog.tabIndex = -1;
  dialog.focus({ preventScroll: true });
  shieldLastTap();
}

function closeDialog() {
  const top = stack.pop();
  if (!top) return;
  top.backButton?.destroy();
  top.layer.remove();
  shieldLastTap();
  topLayer().inert = false;
  if (top.opener instanceof HTMLElement) top.opener.focus({ preventScroll: true });
}

/** @param {() => void} action */
function closeAnd(action) {
  closeDialog();
  action();
}

const topLayer = () => stack[stack.length - 1]?.layer ?? $("main");

// Android's back gesture would otherwise leave the page.
function watchBackButton() {
  const { CloseWatcher } = /** @type {any} */ (window);
  return CloseWatcher && Object.assign(new CloseWatcher(), { onclose: closeDialog });
}

addEventListener("keydown", (event) => {
  if (event.key !== "Escape") return;
  event.preventDefault(); // The watcher would close a second dialog.
  closeDialog();
});
