// The sound check, step by step. Poise listens to every channel throughout; the steps are for the people on stage.

import { openChannel } from "./channel_sheet.js";
import { set } from "./commands.js";
import { button, inputMeter } from "./controls.js";
import { ask } from "./dialogs.js";
import { card, make, named, note, withChildren, withText } from "./dom.js";
import { shieldLastTap } from "./double_tap.js";
import { groupOf, show } from "./show.js";
import { hasClipped, statusTags } from "./status.js";
import { announceChange, dependOn, isOn, textAt } from "./values.js";

/** @typedef {import("./show.js").Channel} Channel */
/** @typedef {"idle" | "together" | "end" | number} Step A number is the input of the channel whose turn it is. */

/** How far this phone has got. It outlasts the view, so that the user can look at another in between. */
const progress = { turn: 0, passed: new Set(), playedTogether: false };

/** @param {Partial<typeof progress>} changes */
function changeProgress(changes) {
  Object.assign(progress, changes);
  announceChange("/page/check");
  shieldLastTap();
}

/** Call it when values have come, so that the next check starts from its first step. */
export function noteEndOfCheck() {
  if (!isOn("/poise/soundcheck") && (progress.turn || progress.passed.size > 0 || progress.playedTogether))
    changeProgress({ turn: 0, passed: new Set(), playedTogether: false });
}

/** @param {Channel} channel */
const isTalker = (channel) => isOn(channel.at("talker"));

/** @param {Channel} channel */
const takesPart = (channel) => textAt(channel.at("state")) === "auto" || isOn(channel.at("soundcheck"));

/** @param {Channel} channel */
const isUnheard = (channel) => textAt(channel.at("status")) === "unheard";

const players = () => show.channels.filter((channel) => takesPart(channel) && !isTalker(channel));

/** The band comes first, so that it need fall quiet only once. */
const inTurn = () => [...players(), ...show.channels.filter((channel) => takesPart(channel) && isTalker(channel))];

/**
 * A channel keeps its turn after it has been heard, because Poise goes on learning for as long as it plays.
 * @returns {Step}
 */
function currentStep() {
  dependOn("/page/check");
  if (!isOn("/poise/soundcheck")) return "idle";
  const channels = inTurn();
  const next =
    channels.find(({ input }) => input === progress.turn) ??
    channels.find((channel) => isUnheard(channel) && !progress.passed.has(channel.input));
  progress.turn = next?.input ?? 0;
  if (next) return next.input;
  return players().length > 1 && !progress.playedTogether ? "together" : "end";
}

export function checkView() {
  const step = withChildren(
    make("section", { class: "card step-card", "aria-label": "Sound check", "aria-live": "polite" }),
    currentStep,
    stepContent,
  );
  const frozen = make(
    "p",
    { class: "notice", hidden: () => !isOn("/poise/soundcheck") || !isOn("/poise/freeze") },
    "Poise is frozen, so it sets no gain. Release the freeze to go on.",
  );
  return [
    make(
      "div",
      { class: "halves" },
      make("div", { class: "stack" }, step, frozen, clipNotice()),
      make("div", { class: "stack" }, channelList(), passedOverList()),
    ),
  ];
}

/** @param {Step} step */
function stepContent(step) {
  if (step === "idle") return invitation();
  const channel = show.channels.find(({ input }) => input === step);
  if (channel) return turnOf(channel);
  return step === "together" ? allTogether() : ending();
}

/**
 * @param {number} number
 * @param {string} title
 */
const stepTitle = (number, title) => make("h2", {}, `Step ${number} of ${stepCount()}: ${title}`);

const stepCount = () => (players().length > 1 ? 3 : 2);

function invitation() {
  const start = () =>
    ask(
      "Start a sound check?",
      "Poise learns every automatic channel anew, and their gains will change. Do not do this in front of an audience.",
      {
        "Start the check": () => set("/poise/soundcheck", 1),
      },
    );
  const isChecked = (/** @type {Channel} */ channel) => isOn(channel.at("locked"));
  return [
    make("h2", {}, "Sound check"),
    withText(
      make("p", { class: "call" }),
      () => `${show.channels.filter(isChecked).length} of ${show.channels.length} checked`,
    ),
    make(
      "p",
      {},
      "Each person plays or speaks alone, and then the band plays together. Poise learns how loud each one is, and sets the gains.",
    ),
    note("Keep the loudspeakers turned down until everybody has been heard."),
    button({ class: "go" }, start, "Start a sound check"),
  ];
}

/** @param {Channel} channel */
function turnOf(channel) {
  const request = isTalker(channel)
    ? "Ask for a few sentences in a normal voice, while the band is quiet."
    : `Ask them to ${groupOf(channel).endsWith("vocal") ? "sing" : "play"} alone for ten seconds, as loudly as in the show.`;
  const verdict = withText(make("p", { class: "verdict", "data-heard": () => !isUnheard(channel) }), () =>
    isUnheard(channel) ? "Listening…" : "Heard. Let them finish.",
  );
  const goOn = () => changeProgress({ turn: 0, passed: progress.passed.add(channel.input) });
  return [
    stepTitle(1, "one at a time"),
    make("p", { class: "call" }, named(channel.name)),
    make("p", {}, request),
    make("div", { class: "stack", "aria-live": "off" }, inputMeter(channel)),
    verdict,
    withText(button({ class: () => (isUnheard(channel) ? "" : "go") }, goOn), () =>
      isUnheard(channel) ? "Skip" : "Next",
    ),
  ];
}

function allTogether() {
  return [
    stepTitle(2, "all together"),
    make("p", { class: "call" }, "The whole band"),
    make("p", {}, "Ask the band to play a chorus together, as loudly as in the show. Nobody should talk."),
    button({ class: "go" }, () => changeProgress({ playedTogether: true }), "Next"),
  ];
}

function ending() {
  const summary = () => {
    const unheard = inTurn().filter(isUnheard).length;
    return unheard > 0 ? `${unheard} not heard` : "Ready";
  };
  return [
    stepTitle(stepCount(), "the end"),
    withText(make("p", { class: "call" }), summary),
    make("p", {}, "When you end the check, Poise keeps these levels for the show."),
    button({ class: "go" }, endCheck, "End the sound check"),
  ];
}

function endCheck() {
  const unheard = inTurn()
    .filter(isUnheard)
    .map(({ name }) => name);
  const end = () => set("/poise/soundcheck", 0);
  if (unheard.length === 0) return end();
  const who = unheard.length > 4 ? `${unheard.length} channels` : unheard.join(", ");
  ask("End the sound check?", `Poise has not heard ${who}. It learns what it has not heard during the show.`, {
    "End the check": end,
  });
}

function clipNotice() {
  const clipping = () => show.channels.filter(hasClipped).map(({ name }) => name);
  return withChildren(make("div", { class: "stack", role: "status" }), clipping, (names) =>
    names.map((name) =>
      make(
        "p",
        { class: "notice" },
        named(name),
        " clips. Turn its gain down on the audio interface, and check it again.",
      ),
    ),
  );
}

function channelList() {
  const inputs = () => inTurn().map(({ input }) => input);
  const count = withText(
    note(),
    () => `Poise has heard ${inTurn().filter((channel) => !isUnheard(channel)).length} of ${inTurn().length}.`,
  );
  const early = button(
    { hidden: () => ["idle", "end"].includes(String(currentStep())) },
    endCheck,
    "End the sound check",
  );
  return card(
    "Channels",
    count,
    withChildren(make("div"), inputs, () => inTurn().map(channelRow)),
    early,
  );
}

function passedOverList() {
  const passedOver = () => show.channels.filter((channel) => !takesPart(channel));
  return withChildren(make("div", { class: "stack" }), passedOver, (channels) => [
    channels.length > 0 &&
      card(
        "Passed over",
        note("A sound check passes over channels that are muted, manual or frozen. Tap one to change that."),
        make("div", {}, ...channels.map(channelRow)),
      ),
  ]);
}

/**
 * During a check, a tap gives the channel the turn.
 * @param {Channel} channel
 */
function channelRow(channel) {
  function take() {
    if (!isOn("/poise/soundcheck") || !takesPart(channel)) return openChannel(channel);
    changeProgress({ turn: channel.input });
    document.querySelector(".step-card")?.scrollIntoView({ block: "nearest" });
  }
  const attributes = { class: "row check-row", "aria-current": () => currentStep() === channel.input };
  return button(
    attributes,
    take,
    named(channel.name),
    make("span", { "aria-hidden": true }, inputMeter(channel)),
    " ",
    statusTags(channel),
  );
}
