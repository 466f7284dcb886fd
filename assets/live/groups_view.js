// A fader and a mute for each group that has a channel.

import { meter, muteButton } from "./controls.js";
import { make, named, withChildren, withText } from "./dom.js";
import { scales } from "./scales.js";
import { groupOf, groupTitles, groupsInUse, membersOf, show } from "./show.js";
import { slider } from "./slider.js";
import { isOn, numberAt } from "./values.js";

export const groupsView = () => [
  withChildren(
    make("div", { class: "grid" }),
    () => show.channels.map(groupOf),
    () => groupsInUse().map(groupStrip),
  ),
];

/** @param {string} group */
function groupStrip(group) {
  const title = groupTitles[group];
  const members = membersOf(group);
  const [mute, fader] = ["mute", "fader"].map((parameter) => `/poise/group/${group}/${parameter}`);
  const names = members.flatMap((channel) => [", ", named(channel.name)]).slice(1);
  // A channel may be opened by itself while its group is muted.
  const open = () => (isOn(mute) ? members.filter((channel) => !isOn(channel.at("mute"))).length : 0);
  const opened = withText(make("span", { class: "tag warning" }), () => (open() > 0 ? `${open()} open` : ""));
  return make(
    "div",
    {
      class: "strip",
      role: "group",
      "aria-label": `${title} group`,
      "data-group": group,
      "data-muted": () => isOn(mute),
    },
    make(
      "div",
      { class: "title" },
      make("span", { class: "line" }, make("strong", {}, title), " ", make("span", { class: "tags" }, opened)),
      make("span", { class: "note" }, ...names),
    ),
    muteButton(mute, `${title} group`),
    meter(() => Math.max(...members.map((channel) => numberAt(channel.at("peak")))), `${title} group input level`),
    make("div", { class: "wide" }, slider(fader, scales.group, "Fader", `${title} group fader`)),
  );
}
