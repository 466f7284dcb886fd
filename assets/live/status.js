// The tags that tell how a channel is doing.

import { make, putText, withText } from "./dom.js";
import { groupOf, show } from "./show.js";
import { follow, isOn, numberAt, textAt, update } from "./values.js";
import { capitalised, signed } from "./words.js";

/** @typedef {import("./show.js").Channel} Channel */

const clipDbfs = -0.5;
const clipHoldMs = 5000;
const idleShareDb = -18;

/** @type {Record<string, string>} */
const toneOfStatus = {
  auto: "good",
  heard: "good",
  manual: "warning",
  frozen: "ice",
  muted: "bad",
  feedback: "alarm",
  "too loud": "alarm",
};

/** @type {Map<number, number>} */
const clipTimers = new Map();

/** @param {Channel} channel */
const clipAddress = (channel) => `/page/ch/${channel.input}/clipped`;

/** @param {Channel} channel */
export const hasClipped = (channel) => isOn(clipAddress(channel));

/** Call it when values have come. A clip is over in a moment, so its mark stays for long enough to be seen. */
export function noteClips() {
  for (const channel of show.channels) {
    if (!isOn("/poise/connected") || !textAt(channel.at("peak")) || numberAt(channel.at("peak")) < clipDbfs) continue;
    update({ [clipAddress(channel)]: 1 });
    clearTimeout(clipTimers.get(channel.input));
    clipTimers.set(
      channel.input,
      setTimeout(() => update({ [clipAddress(channel)]: 0 }), clipHoldMs),
    );
  }
}

/**
 * What moves a channel beyond its own fader.
 * @param {Channel} channel
 */
function loweredText(channel) {
  if (isOn(channel.at("mute"))) return "";
  const groupDb = numberAt(`/poise/group/${groupOf(channel)}/fader`);
  if (Math.abs(groupDb) >= 0.5) return `Group ${signed(groupDb, 0)} `;
  return isOn(channel.at("talker")) && numberAt(channel.at("share")) < idleShareDb ? "Idle " : "";
}

/** @param {Channel} channel */
export function statusTags(channel) {
  const status = follow(make("span"), (element) => {
    const word = textAt(channel.at("status"));
    element.className = `tag ${toneOfStatus[word] ?? ""}`;
    putText(element, capitalised(word));
  });
  const clips = withText(make("span", { class: "tag alarm" }), () => (hasClipped(channel) ? "Clips " : ""));
  const lowered = withText(make("span", { class: "tag" }), () => loweredText(channel));
  return make("span", { class: "tags" }, clips, lowered, status);
}
