// One monitor mix. It is all of a performer's page, and a dialog on the page of the whole show.

import { meter } from "./controls.js";
import { card, make, note, withText } from "./dom.js";
import { scales } from "./scales.js";
import { groupOf, show } from "./show.js";
import { slider } from "./slider.js";
import { isOn, numberAt, textAt } from "./values.js";

/** @param {number} monitor */
export function monitorView(monitor) {
  const path = `/poise/monitor/${monitor}`;
  const name = textAt(`${path}/name`);

  /** @param {import("./show.js").Channel} channel */
  const isOwn = (channel) => channel.name.toLowerCase() === name.toLowerCase();

  /** @param {import("./show.js").Channel} channel */
  const send = (channel) =>
    make(
      "div",
      { class: "send", "data-group": () => groupOf(channel) },
      slider(`${path}/ch/${channel.input}/target`, scales.target, channel.name, `${channel.name} in the monitor`),
      withText(make("span", { class: "tag bad" }), () => (isOn(channel.at("mute")) ? "Muted in every mix" : "")),
    );

  const channels = [...show.channels.filter(isOwn), ...show.channels.filter((channel) => !isOwn(channel))];
  return [
    card(
      "Volume",
      meter(() => numberAt(`${path}/peak`), "Monitor level"),
      slider(`${path}/master`, scales.fader, "Master", "Monitor master"),
    ),
    card(
      "Balance",
      make("div", { class: "grid" }, ...channels.map(send)),
      note("These sliders change this monitor alone. The audience hears no difference."),
    ),
  ];
}
