// The show as a whole: its outputs, its recording, and the commands that reach every channel.

import { command, set } from "./commands.js";
import { button, meter, openingRow, switchRow } from "./controls.js";
import { ask, choose, openSheet } from "./dialogs.js";
import { card, make, note, putText, withText } from "./dom.js";
import { linksCard } from "./links.js";
import { monitorView } from "./monitor_view.js";
import { scales } from "./scales.js";
import { maySet, show } from "./show.js";
import { slider } from "./slider.js";
import { isOn, numberAt, textAt } from "./values.js";
import { hasWarnedSince } from "./warnings.js";
import { clock, level, timeOfDay, titleOf } from "./words.js";

export function showView() {
  const cards = [
    mainCard(),
    maySet("/poise/stream/target") && streamCard(),
    recordingCard(),
    show.monitors.length > 0 && monitorsCard(),
    mixingCard(),
    linksCard(),
    sessionCard(),
  ];
  return [make("div", { class: "columns" }, ...cards)];
}

function mainCard() {
  const isLowered = () => numberAt("/poise/main/gain") < numberAt("/poise/main/master") - 1 && isOn("/poise/connected");
  return card(
    "Main mix",
    meter(() => numberAt("/poise/main/peak"), "Main level"),
    slider("/poise/main/master", scales.fader, "Master", "Main master"),
    withText(make("p", { class: "note one-line" }), () =>
      isLowered()
        ? `The master is now at ${level(numberAt("/poise/main/gain"), "dB")}.`
        : "This is the volume in the room.",
    ),
  );
}

function streamCard() {
  return card(
    "Stream",
    meter(() => numberAt("/poise/stream/peak"), "Stream level"),
    slider("/poise/stream/target", scales.stream, "Loudness", "Stream loudness"),
    withText(make("p", { class: "note one-line" }), () => {
      const lufs = numberAt("/poise/stream/loudness");
      return lufs > -70 ? `The stream is now at ${level(lufs, "LUFS")}.` : "The stream is silent.";
    }),
  );
}

function recordingCard() {
  const isRecording = () => isOn("/poise/record");
  const stop = () =>
    ask("Stop recording?", "This take is kept. Recording again starts a new one.", {
      Stop: () => set("/poise/record", 0),
    });
  const toggle = button({ class: () => (isRecording() ? "record on" : "record") }, () =>
    isRecording() ? stop() : set("/poise/record", 1),
  );
  const state = () =>
    isRecording()
      ? `${textAt("/poise/record/take")}, ${clock(numberAt("/poise/record/seconds"))}`
      : "No take is being recorded.";
  return card(
    "Recording",
    withText(toggle, () => (isRecording() ? "Stop recording" : "Start recording")),
    withText(make("p", { class: "note one-line" }), state),
  );
}

function monitorsCard() {
  const rows = show.monitors.map((monitor) => {
    const name = textAt(`/poise/monitor/${monitor}/name`);
    const master = () => scales.fader.text(numberAt(`/poise/monitor/${monitor}/master`));
    return openingRow(name, master, () => openSheet(`Monitor: ${name}`, ...monitorView(monitor)));
  });
  return card("Monitors", make("div", {}, ...rows));
}

function mixingCard() {
  /** @type {[string, string][]} */
  const templates = (show.hello.templates ?? []).map((name) => [name, titleOf(name)]);
  /** @param {string} name */
  const useTemplate = (name) =>
    ask(`Use the template “${titleOf(name)}”?`, "The balance will change, and any hold on the mix ends.", {
      "Use it": () => set("/poise/template", name),
    });
  const hold = () =>
    ask(
      "Hold this mix?",
      "Poise takes the faders as they stand in place of the targets, and rides around them from now on.",
      { Hold: () => set("/poise/hold", 1) },
    );
  const held = () => show.channels.filter((channel) => isOn(channel.at("held"))).length;
  return card(
    "Automatic mixing",
    openingRow(
      "Template",
      () => titleOf(textAt("/poise/template")),
      () => choose("Template", templates, textAt("/poise/template"), useTemplate),
    ),
    switchRow("/poise/bypass", "Bypass", "Every automatic fader goes back to where the sound check left it."),
    button({}, hold, "Hold this mix"),
    withText(note(), () =>
      held() > 0
        ? `Poise holds ${held()} of ${show.channels.length} channels.`
        : "Poise then keeps the balance that you hear now.",
    ),
  );
}

function sessionCard() {
  const health = () =>
    `Processor load ${Math.round(numberAt("/poise/load"))}%. Dropouts: ${numberAt("/poise/dropouts")}.`;
  const outcome = make(
    "p",
    { class: "note", role: "status" },
    "Saving keeps the mix and its scenes for the next show.",
  );
  // Poise writes in the background, so a failure comes as a warning.
  async function save() {
    const startMs = Date.now();
    putText(outcome, "Saving…");
    if (!(await command("/poise/save"))) putText(outcome, "Not saved.");
    else if (hasWarnedSince(startMs)) putText(outcome, "It may not be saved. Read the warning at the top.");
    else putText(outcome, `Poise was asked to save at ${timeOfDay(startMs)}, and reported no problem.`);
  }
  return card("Session", button({}, save, "Save"), outcome, withText(note(), health));
}
