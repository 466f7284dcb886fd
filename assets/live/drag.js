// Tells a sideways drag from a tap, and from a finger that is scrolling.

const slackPx = 10;
const leastTravelPx = 240; // On a narrow strip, a small movement of a thumb would otherwise be a large boost.

/**
 * Once a pointer has clearly set off sideways, this calls `begin`. The function that `begin` returns then gets each
 * movement as a share of the whole travel, and returns false to end the drag.
 * @param {HTMLElement} element
 * @param {() => (share: number) => boolean} begin
 * @param {() => void} end
 */
export function onSidewaysDrag(element, begin, end) {
  /** @type {{id: number, x: number, y: number, travelPx: number, move?: (share: number) => boolean} | null} */
  let pointer = null;

  function letGo() {
    if (pointer?.move) end();
    pointer = null;
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || (pointer && element.hasPointerCapture(pointer.id))) return;
    letGo();
    pointer = {
      id: event.pointerId,
      x: event.clientX,
      y: event.clientY,
      travelPx: Math.max(element.clientWidth, leastTravelPx),
    };
    element.setPointerCapture(event.pointerId);
  });

  element.addEventListener("pointermove", (event) => {
    if (event.pointerId !== pointer?.id) return;
    const acrossPx = event.clientX - pointer.x;
    if (pointer.move) {
      pointer.x = event.clientX;
      if (!pointer.move(acrossPx / pointer.travelPx)) letGo();
      return;
    }
    const downPx = event.clientY - pointer.y;
    if (Math.hypot(acrossPx, downPx) < slackPx) return;
    if (Math.abs(acrossPx) < 2 * Math.abs(downPx)) return letGo();
    pointer.x = event.clientX; // The slack is no part of the movement, so the value starts from where it is.
    pointer.move = begin();
  });

  for (const type of /** @type {const} */ (["pointerup", "pointercancel", "lostpointercapture"]))
    element.addEventListener(type, (event) => event.pointerId === pointer?.id && letGo());
}
