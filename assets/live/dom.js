// Makes elements. Every string becomes text, so no name in a show can ever be read as markup.

import { follow } from "./values.js";

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {string | number | boolean} Attribute */

/** @param {string} selector */
export const $ = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/**
 * An attribute that is a function follows the show's values. A child that is false is left out.
 * @param {string} tag
 * @param {Record<string, Attribute | (() => Attribute)>} attributes
 * @param {Child[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") follow(element, () => putAttribute(element, name, value()));
    else putAttribute(element, name, value);
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {Attribute} value
 */
export function putAttribute(element, name, value) {
  if (typeof value === "boolean" && !name.startsWith("aria-")) element.toggleAttribute(name, value);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

/**
 * Writing the same text again would cost a layout, and a screen reader might repeat it.
 * @param {Element} element
 * @param {string} text
 */
export function putText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Keeps the text of an element up to date.
 * @param {HTMLElement} element
 * @param {() => string} text
 */
export const withText = (element, text) => follow(element, () => putText(element, text()));

/**
 * Makes the children of an element anew, but only when the key changes, so no button vanishes under a finger.
 * @template Key
 * @param {HTMLElement} element
 * @param {() => Key} keyOf
 * @param {(key: Key) => Child[]} childrenOf
 */
export function withChildren(element, keyOf, childrenOf) {
  let shown = "";
  return follow(element, () => {
    const key = keyOf();
    if (JSON.stringify(key) === shown) return;
    shown = JSON.stringify(key);
    const hadFocus = element.contains(document.activeElement);
    element.replaceChildren(...make("div", {}, ...childrenOf(key)).childNodes);
    if (hadFocus) element.querySelector("button")?.focus({ preventScroll: true });
  });
}

/**
 * A name that the user gave. Whichever way its script runs, it leaves the words around it in order.
 * @param {string} name
 */
export const named = (name) => make("bdi", {}, name);

/** @param {Child[]} children */
export const note = (...children) => make("p", { class: "note" }, ...children);

/**
 * @param {string} title
 * @param {Child[]} children
 */
export const card = (title, ...children) =>
  make("section", { class: "card", "aria-label": title }, make("h2", {}, named(title)), ...children);
