// The freeze, which is in the same place on every view.

import { set } from "./commands.js";
import { $, putAttribute, putText } from "./dom.js";
import { follow, isOn, update } from "./values.js";

// Somebody in a hurry taps twice, and the second tap must not undo the first.
const guardMs = 1000;

export function startFreeze() {
  const element = $("#freeze");

  /** @param {boolean} on */
  function freeze(on) {
    if (isOn("/page/freeze-guard") || !isOn("/page/online")) return;
    set("/poise/freeze", Number(on));
    if (!on) return;
    update({ "/page/freeze-guard": 1 });
    setTimeout(() => update({ "/page/freeze-guard": 0 }), guardMs);
  }

  element.addEventListener("click", () => freeze(!isOn("/poise/freeze")));
  // A phone makes no click of a long press, or of a tap while another finger is down.
  element.addEventListener(
    "pointerup",
    (event) => event.pointerType === "touch" && !isOn("/poise/freeze") && freeze(true),
  );

  follow(element, () => {
    const [online, frozen] = [isOn("/page/online"), isOn("/poise/freeze")];
    putAttribute(element, "disabled", !online);
    putAttribute(element, "aria-disabled", !online || isOn("/page/freeze-guard"));
    putAttribute(element, "aria-pressed", online && frozen);
    putText($("#freeze strong"), online && frozen ? "Frozen" : "Freeze");
    putText($("#freeze small"), !online ? "Not connected" : frozen ? "Tap to release" : "Keep the faders still");
  });
}
