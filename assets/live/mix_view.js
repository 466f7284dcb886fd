// The channels' strips.

import { openChannel } from "./channel_sheet.js";
import { button, inputMeter, muteButton } from "./controls.js";
import { $, make, named, withChildren, withText } from "./dom.js";
import { scales } from "./scales.js";
import { groupOf, groupTitles, groupsInUse, show } from "./show.js";
import { slider } from "./slider.js";
import { statusTags } from "./status.js";
import { isOn, numberAt, textAt, update } from "./values.js";
import { brief, signed } from "./words.js";

/** @typedef {import("./show.js").Channel} Channel */

const mostStripsWithoutFilter = 12;

export function mixView() {
  const strips = make("div", { class: "grid" }, ...show.channels.map(strip));
  return [show.channels.length > mostStripsWithoutFilter && groupFilter(), strips];
}

/** The group whose strips alone are shown, or nothing. */
function shownGroup() {
  const group = textAt("/page/filter");
  return group && show.channels.length > mostStripsWithoutFilter && groupsInUse().includes(group) ? group : "";
}

function groupFilter() {
  /** @param {string} group */
  function take(group) {
    update({ "/page/filter": group });
    $("main").scrollTop = 0;
  }
  /** @param {string} group */
  const choice = (group) =>
    button({ "aria-pressed": () => shownGroup() === group }, () => take(group), groupTitles[group] ?? "All");
  return withChildren(
    make("div", { class: "filter", role: "group", "aria-label": "Channels shown" }),
    groupsInUse,
    (groups) => ["", ...groups].map(choice),
  );
}

/** @param {Channel} channel */
function strip(channel) {
  const { name, at } = channel;
  const attributes = {
    class: "strip",
    role: "group",
    "aria-label": name,
    "data-group": () => groupOf(channel),
    "data-muted": () => isOn(at("mute")),
    hidden: () => !["", groupOf(channel)].includes(shownGroup()),
  };

  // The strip has the slider that changes the sound. Muting a channel does not change which one that is.
  let byHand = false;
  const isByHand = () => (byHand = isOn(at("mute")) ? byHand : textAt(at("state")) !== "auto");
  // Tenths of a riding fader would only flicker, and redrawing them would take half of the page's processor time.
  const other = () =>
    isByHand() ? `Target ${signed(numberAt(at("target")))}` : `Fader ${signed(numberAt(at("fader")), 0)} dB`;
  const limits = () => `Limits +${brief(numberAt(at("max-boost")))} −${brief(numberAt(at("max-cut")))}`;

  const title = button(
    { class: "title", "aria-haspopup": "dialog" },
    () => openChannel(channel),
    make("span", { class: "line" }, make("strong", { class: "opens" }, named(name)), " ", statusTags(channel)),
    " ",
    make(
      "span",
      { class: "line note" },
      withText(make("span", { class: "figure" }), other),
      " ",
      withText(make("span"), limits),
    ),
  );
  const control = withChildren(make("div", { class: "wide" }), isByHand, (hand) => [
    hand
      ? slider(at("fader"), scales.fader, "Fader", `${name} fader`)
      : slider(at("target"), scales.target, "Target", `${name} target`),
  ]);
  return make("div", attributes, title, muteButton(at("mute"), name), inputMeter(channel), control);
}
