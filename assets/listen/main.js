// Takes a listener from page to page. The server says which comes next, so a reload returns to the same place.

import { attention, headphones, pair, single } from "./choice.js";
import { adjustment, staircase } from "./matching.js";
import { $ } from "./page.js";
import { Player } from "./player.js";
import { questionnaire } from "./questionnaire.js";
import { rating } from "./rating.js";
import { download, get, post, showTrouble } from "./server.js";
import { say, useTextsOf } from "./texts.js";
import { training } from "./training.js";
import { enter, leave } from "./welcome.js";

const test = await get("test");
useTextsOf(test);

const trial = { rating, bs1116: rating, abx: pair, ab: pair, mos: single, adjustment, staircase }[test.method];
const pages = { training, headphones, questionnaire, practice: trial, attention, trial };

// The listener's secret, and the unfinished work of the present step. A browser that keeps nothing can still take part.
const kept = {
  key: `poise ${test.id}`,
  load() {
    try {
      return JSON.parse(localStorage.getItem(this.key)) ?? {};
    } catch {
      return {};
    }
  },
  save(value) {
    try {
      localStorage.setItem(this.key, JSON.stringify(value));
    } catch {
      showTrouble(say("no_storage"));
    }
  },
};

function setBusy(busy) {
  $("main").inert = busy;
  $("main").setAttribute("aria-busy", busy);
}

function showPlace({ page, finished, total }) {
  const key = { trial: "place", practice: "practice", headphones: "headphones", attention: "attention" }[page];
  $("#place").textContent = key || finished === 0 ? say(key ?? "before", { number: finished + 1, total }) : "";
  $("#progress").value = ["practice", "headphones"].includes(page) ? 0 : finished / total;
  $("#practice").hidden = page !== "practice";
}

let player = null;
let decoded = new Map();

// Keeps what the next step may need again, and lets the rest go.
async function loadSounds(secret, view) {
  if (!view.sounds) return {};
  $("#place").textContent = say("loading");
  if (player?.sampleRate !== view.sample_rate) {
    player?.context.close();
    [player, decoded] = [new Player(view.sample_rate), new Map()];
  }
  player.volumeDb = view.volume_db;
  const fetchSound = async (place) => player.context.decodeAudioData(await download(`listeners/${secret}/sounds/${place}`));
  const places = [...view.sounds, view.reference].filter(Number.isInteger);
  decoded = new Map(places.map((place) => [place, decoded.get(place) ?? fetchSound(place)]));
  return { sounds: await Promise.all(view.sounds.map((place) => decoded.get(place))), reference: await decoded.get(view.reference) };
}

async function takeTest() {
  let [secret, view] = await enter(test, kept);
  let before = null;
  while (view.page !== "done") {
    const { step } = view;
    setBusy(true);
    const audio = await loadSounds(secret, view);
    showPlace(view);
    $("main").dataset.step = step;
    setBusy(false);

    const saved = kept.load().step === step ? kept.load() : {};
    const keep = (draft) => kept.save({ secret, step, draft });
    const opened = performance.now();
    let { answer } = saved; // It was given, but the page was left before the server had it.
    if (!answer) {
      answer = await pages[view.page]({ test, view, before, player, ...audio, draft: saved.draft ?? {}, keep });
      answer = { step, ...answer, seconds: Math.round((performance.now() - opened) / 100) / 10 };
      kept.save({ secret, step, answer });
    }
    setBusy(true);
    player?.stop();
    $("#resumed").hidden = true;
    before = view;
    try {
      view = await post(`listeners/${secret}/answers`, answer);
    } finally {
      kept.save({ secret });
    }
  }
  leave(test, view, kept, before !== null);
  setBusy(false);
  $("#place").textContent = "";
  $("#progress").value = 1;
}

takeTest().catch((error) => showTrouble(error.status === 403 ? say("full") : say("error", { cause: error.message })));
