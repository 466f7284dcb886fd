// All that can be set on one channel.

import { set } from "./commands.js";
import { button, inputMeter, muteButton, openingRow, switchRow } from "./controls.js";
import { ask, choose, openSheet } from "./dialogs.js";
import { card, make, note, withChildren, withText } from "./dom.js";
import { scales } from "./scales.js";
import { groupOf, show } from "./show.js";
import { slider } from "./slider.js";
import { statusTags } from "./status.js";
import { isOn, numberAt, textAt } from "./values.js";
import { level, titleOf } from "./words.js";

/** @typedef {import("./show.js").Channel} Channel */

/** @type {Record<string, string>} */
const meaningOfState = {
  auto: "Poise moves the fader to keep the channel at its target.",
  manual: "Only you move the fader.",
  frozen: "The fader stays where it is.",
  muted: "The channel is muted. Choosing a state opens it.",
};

/** @param {Channel} channel */
export function openChannel(channel) {
  const cards = [levelCard, limitsCard, soundCard, roleCard, checkCard].map((cardOf) => cardOf(channel));
  openSheet(channel.name, make("div", { class: "columns", "data-group": () => groupOf(channel) }, ...cards));
}

/**
 * @param {Channel} channel
 * @param {string} parameter
 * @param {import("./scales.js").Scale} scale
 * @param {string} caption
 */
const sliderOf = (channel, parameter, scale, caption) =>
  slider(channel.at(parameter), scale, caption, `${channel.name} ${caption.toLowerCase()}`);

/**
 * @param {string} words
 * @param {string[]} addresses
 */
const resetButton = (words, ...addresses) =>
  button({}, () => addresses.forEach((address) => set(address, "default")), words);

/** @param {Channel} channel */
function levelCard(channel) {
  const { at } = channel;
  const states = ["auto", "manual", "frozen"].map((state) =>
    button({ "aria-pressed": () => textAt(at("state")) === state }, () => set(at("state"), state), titleOf(state)),
  );
  const gain = withText(make("span", { class: "note" }), () => `Gain ${level(numberAt(at("gain")), "dB")}`);
  return card(
    `Input ${channel.input}`,
    make("div", { class: "line" }, statusTags(channel), gain, muteButton(at("mute"), channel.name)),
    inputMeter(channel),
    make("div", { class: "segments", role: "group", "aria-label": "State" }, ...states),
    withText(make("p", { class: "note two-lines" }), () => meaningOfState[textAt(at("state"))] ?? ""),
    sliderOf(channel, "target", scales.target, "Target"),
    sliderOf(channel, "fader", scales.fader, "Fader"),
    note("The target is how loud the channel should be in the mix. Moving the fader makes the channel manual."),
    resetButton("Use the usual target", at("target")),
    make(
      "p",
      { class: "note", hidden: () => !isOn(at("held")) },
      "Poise holds this channel where it was set by hand. Setting a target ends that.",
    ),
    make(
      "p",
      { class: "notice", hidden: () => !isOn(at("capped")) },
      "This channel has fed back, so Poise keeps its gain down. Check it again to lift that.",
    ),
  );
}

/** @param {Channel} channel */
function limitsCard(channel) {
  return card(
    "Limits",
    sliderOf(channel, "max-boost", scales.boost, "Max boost"),
    sliderOf(channel, "max-cut", scales.cut, "Max cut"),
    note("Poise moves the fader no further than this. More boost brings a microphone nearer to feedback."),
    resetButton("Use the usual limits", channel.at("max-boost"), channel.at("max-cut")),
  );
}

/** @param {Channel} channel */
function soundCard(channel) {
  return card(
    "Sound",
    sliderOf(channel, "pan", scales.pan, "Pan"),
    sliderOf(channel, "high-pass", scales.highPass, "High-pass"),
    note("The high-pass filter takes out rumble below this frequency."),
    resetButton("Use the usual filter", channel.at("high-pass")),
    switchRow(
      channel.at("invert"),
      "Invert polarity",
      "Try it if two microphones on one instrument sound thin together.",
    ),
  );
}

/** @param {Channel} channel */
function roleCard(channel) {
  const { at } = channel;
  /** @type {[string, string][]} */
  const roles = [...(show.hello.roles ?? [])].sort().map((role) => [role, titleOf(role)]);
  /** @type {Map<number, string>} */
  const partners = new Map([[0, "Nothing"]]);
  for (const other of show.channels) if (other.input !== channel.input) partners.set(other.input, other.name);

  const chooseRole = () => choose("Role", roles, textAt(at("role")), (role) => set(at("role"), role));
  const choosePartner = () =>
    choose("Linked to", [...partners], numberAt(at("link")), (input) => set(at("link"), input));
  const talker = isOn(at("talker"));
  return card(
    "Part in the mix",
    openingRow("Role", () => titleOf(textAt(at("role"))), chooseRole),
    openingRow("Linked to", () => partners.get(numberAt(at("link"))) ?? "", choosePartner),
    !talker && switchRow(at("soloist"), "Soloist", "May play louder than usual, even while somebody sings."),
    talker && switchRow(at("chair"), "Chair", "The other talkers are turned down while this one speaks."),
    talker && sliderOf(channel, "weight", scales.weight, "Weight"),
    talker && note("More weight favours this talker when several people speak at once."),
  );
}

/** @param {Channel} channel */
function checkCard(channel) {
  const address = channel.at("soundcheck");
  const sound = isOn(channel.at("talker")) ? "speech, while the band is quiet" : "playing, as loud as in the show";
  const request = `Ask for ten seconds of ${sound}.`;
  const start = () =>
    ask("Check this channel?", `Poise learns its level anew, and sets its gain. ${request}`, {
      "Start the check": () => set(address, 1),
    });
  const content = withChildren(
    make("div", { class: "stack" }),
    () => isOn(address),
    (checking) =>
      checking
        ? [
            make("div", { class: "line" }, note(request), statusTags(channel)),
            button({ class: "go" }, () => set(address, 0), "End the check"),
          ]
        : [
            note("Use this after a change of player, instrument or microphone."),
            button({}, start, "Check this channel"),
          ],
  );
  return card("Sound check", content);
}
