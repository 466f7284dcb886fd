// A slider between a − and a + button. It only ever moves from where it is, so a tap cannot make it jump.

import { slide, wishedNumberAt } from "./commands.js";
import { button } from "./controls.js";
import { make, putAttribute, putText } from "./dom.js";
import { onSidewaysDrag } from "./drag.js";
import { clamp, positionOf, valueAtPosition } from "./scales.js";
import { show } from "./show.js";
import { follow, isOn } from "./values.js";

/** @typedef {import("./scales.js").Scale} Scale */

/**
 * Home and End are left out, because they would throw a fader to the end of its travel.
 * @type {Record<string, number>}
 */
const stepsOfKey = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -3, PageUp: 3 };

/**
 * @param {string} address
 * @param {Scale} scale
 * @param {string} caption What the slider shows beside its value, such as "Target".
 * @param {string} label Its whole name, such as "Kick target".
 */
export function slider(address, scale, caption, label) {
  const [lowest, highest] = show.hello.settings[address] ?? [scale.marks[0], scale.marks[scale.marks.length - 1]];
  const readout = make("b");
  const track = make(
    "div",
    {
      class: "track",
      role: "slider",
      tabindex: 0,
      "aria-label": label,
      "aria-valuemin": lowest,
      "aria-valuemax": highest,
    },
    make("span", { class: "caption" }, caption),
    readout,
    make(
      "span",
      { class: scale.isTwoSided ? "rail two-sided" : "rail" },
      scale.origin !== undefined && tick(positionOf(scale, scale.origin)),
      make("span", { class: "thumb" }),
    ),
  );

  /**
   * The value under the finger. While there is one, nothing that Poise sends moves the slider.
   * @type {number | null}
   */
  let dragged = null;

  function draw() {
    const wished = wishedNumberAt(address);
    const value = dragged ?? wished;
    putText(readout, scale.text(value));
    putAttribute(track, "aria-valuenow", Number(value.toFixed(2)));
    putAttribute(track, "aria-valuetext", scale.text(value));
    track.classList.toggle("dragged", dragged !== null);
    track.style.setProperty("--position", clamp(positionOf(scale, value), 0, 1).toFixed(3));
  }

  /** @param {number} value */
  const allowed = (value) => clamp(Number((Math.round(value / scale.grain) * scale.grain).toFixed(2)), lowest, highest);

  /** @param {number} steps */
  const step = (steps) => slide(address, allowed(wishedNumberAt(address) + steps * scale.step));

  function beginDrag() {
    dragged = wishedNumberAt(address);
    let position = positionOf(scale, dragged);
    const [first, last] = [Math.min(0, position), Math.max(1, position)];
    draw();
    return (/** @type {number} */ share) => {
      if (!isOn("/page/online") || !track.offsetParent) return false;
      position = clamp(position + share, first, last);
      const value = allowed(valueAtPosition(scale, position));
      if (share !== 0 && value !== dragged) slide(address, (dragged = value));
      return true;
    };
  }

  onSidewaysDrag(track, beginDrag, () => {
    dragged = null;
    draw();
  });
  track.addEventListener("keydown", (event) => {
    if (!(event.key in stepsOfKey) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    step(stepsOfKey[event.key]);
  });

  // The arrow keys do the same as the buttons, so the Tab key passes over them.
  return make(
    "div",
    { class: "slider" },
    button({ class: "step", tabindex: -1, "aria-label": `Lower ${label}` }, () => step(-1), "−"),
    follow(track, draw),
    button({ class: "step", tabindex: -1, "aria-label": `Raise ${label}` }, () => step(1), "+"),
  );
}

/** @param {number} position */
function tick(position) {
  const element = make("span", { class: "tick" });
  element.style.left = `${100 * position}%`;
  return element;
}
