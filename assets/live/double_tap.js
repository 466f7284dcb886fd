// When a tap changes what lies under the finger, a second tap by mistake must not press what has come there.

import { $, make } from "./dom.js";

const shieldMs = 400;

/** @type {MouseEvent | null} */
let lastClick = null;
addEventListener("click", (event) => (lastClick = event), { capture: true });

/** Covers the place of the tap that is being handled, for a moment. It never covers the freeze. */
export function shieldLastTap() {
  const isBeingHandled = lastClick?.eventPhase !== Event.NONE;
  if (!lastClick || !isBeingHandled || lastClick.detail === 0) return; // A key makes a click with no detail.
  const { left, top } = $("#workspace").getBoundingClientRect();
  const shield = make("div", { class: "shield" });
  shield.style.left = `${lastClick.clientX - left}px`;
  shield.style.top = `${lastClick.clientY - top}px`;
  $("#workspace").append(shield);
  setTimeout(() => shield.remove(), shieldMs);
}
