// What all pages share: the templates, the keyboard, and knowing when a sound has been heard.

import { fillTexts } from "./texts.js";

export const $ = (selector) => document.querySelector(selector);

export const fromTemplate = (name) => document.getElementById(name).content.cloneNode(true);

// A child that is a string becomes text.
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const paragraphs = (texts) => texts.map((text) => make("p", {}, text));

let actions = {};
let tick = () => {};

export function show(name, test) {
  actions = {};
  tick = () => {};
  $("main").replaceChildren(fromTemplate(name));
  for (const slot of document.querySelectorAll("main slot")) slot.replaceWith(fromTemplate(slot.name));
  fillTexts($("main"));
  $("main").dataset.page = name;
  for (const element of document.querySelectorAll(".question")) element.textContent = test.question;
  scrollTo(0, 0);
}

// An action for each key, or a button that the key presses.
export function onKeys(given) {
  actions = given;
}

// It is called at once, and then 25 times a second.
export function onTick(action) {
  tick = action;
  tick();
}

export function hint(text) {
  if ($("#hint").textContent !== text) $("#hint").textContent = text;
}

export function light(buttons, lit) {
  buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === lit));
}

// Marks the button of the sound that is playing, once that has gone on long enough to have been heard.
export function markIfHeard(button, player) {
  if (player.playing && player.elapsed >= Math.min(0.5, player.duration / 2)) button?.classList.add("heard");
}

export const isHeard = (button) => button.classList.contains("heard");

// After a click, Space and Enter must keep their meanings for the page, so only the Tab key gives a button the focus.
addEventListener("click", (event) => event.detail > 0 && event.target.closest("button")?.blur());

addEventListener("keydown", (event) => {
  const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  const typing = event.target.matches("textarea, input:not([type])");
  const pressing = event.target.matches("button") && [" ", "Enter"].includes(event.key);
  const sliding = event.target.matches("#position, #volume") && /^(Arrow|Page)/.test(event.key);
  if (typing && event.key === "Escape") event.target.blur();
  if (!action || typing || pressing || sliding || event.ctrlKey || event.metaKey || event.altKey || $("main").inert) return;
  event.preventDefault();
  if (event.repeat && !/^(Arrow|Page)/.test(event.key)) return;
  if (action instanceof HTMLElement) action.click();
  else action();
});

setInterval(() => tick(), 40);
