// The pages on which a listener picks one of a few options: ABX, A/B, a score of one sound, and the checks.

import { $, hint, isHeard, light, make, markIfHeard, onKeys, onTick, show } from "./page.js";
import { letter, numeral, say } from "./texts.js";
import { Transport } from "./transport.js";

// The options of a page, with its comment and its Next button. Each option is a value, and what its button shows.
class Options {
  #options;

  constructor(options, { draft, keep }) {
    this.#options = options;
    this.chosen = draft.chosen ?? null;
    const save = () => keep({ chosen: this.chosen, comment: $("#comment").value });
    const choose = (index) => () => {
      this.chosen = index;
      save();
    };
    this.buttons = options.map(([, ...content], index) => make("button", { onclick: choose(index) }, ...content));
    $("#options").append(...this.buttons);
    $("#comment").value = draft.comment ?? "";
    $("#comment").oninput = save;
  }

  // `obstacle` says what must be heard first, if anything.
  refresh(obstacle) {
    light(this.buttons, this.chosen);
    for (const button of this.buttons) button.disabled = Boolean(obstacle);
    $("#next").disabled = Boolean(obstacle) || this.chosen === null;
    hint(obstacle || (this.chosen === null ? say("choose") : ""));
  }

  // Resolves to the value that was chosen.
  get answer() {
    return new Promise((answer) => ($("#next").onclick = () => answer(this.#options[this.chosen][0])));
  }
}

export async function pair(step) {
  const { test, player, sounds, reference } = step;
  show("pair", test);
  const transport = new Transport(player, reference ? [...sounds, reference] : sounds);
  const names = [letter(0), letter(1), ...(reference ? [say("x")] : [])];
  const buttons = names.map((name, index) => make("button", { className: "sound", onclick: () => transport.select(index) }, name));
  $("#sounds").append(...buttons);
  const [first, second] = [1, 2].map((value) => [value, say("option", { sound: names[value - 1] })]);
  const options = new Options(test.allow_ties ? [first, [0, say("tie")], second] : [first, second], step);

  onTick(() => {
    markIfHeard(buttons[transport.current], player);
    light(buttons, player.playing ? transport.current : null);
    transport.refresh();
    const unheard = names.filter((_, index) => !isHeard(buttons[index])).join(", ");
    options.refresh(unheard && say("still_to_hear", { sounds: unheard }));
  });
  const [left, right] = document.dir === "rtl" ? [-1, 0] : [0, -1];
  const choosing = { ArrowLeft: options.buttons.at(left), ArrowRight: options.buttons.at(right) };
  onKeys({ 1: buttons[0], 2: buttons[1], x: buttons[2], ...choosing, ...transport.keys, Enter: $("#next") });
  return { choice: await options.answer, comment: $("#comment").value };
}

// One sound, which must be heard to its end. `whilePlaying` gets the seconds that it has played, or null.
function hearAndChoose(step, choices, whilePlaying = () => {}) {
  const { player, sounds, reference, before } = step;
  const options = new Options(choices, step);
  let current = null;
  const play = async (button, buffer) => {
    current = button;
    if (await player.play(buffer, { offset: 0 })) button.classList.add("heard");
  };
  $("#play").onclick = () => play($("#play"), sounds[0]);
  $("#example").onclick = () => play($("#example"), reference);
  $("#example").hidden = !reference;
  if (before?.page === step.view.page) $("#play").click(); // The listener knows this kind of page, and is ready.

  onTick(() => {
    const isPlaying = player.playing && current === $("#play");
    light([$("#play")], isPlaying ? 0 : null);
    whilePlaying(isPlaying ? player.elapsed : null, options.buttons);
    options.refresh(isHeard($("#play")) ? "" : say("hear_to_end"));
  });
  // A digit presses the button that shows it.
  const digits = Object.fromEntries(choices.map(([value], index) => [value, options.buttons[index]]));
  onKeys({ ...digits, " ": $("#play"), Enter: $("#next") });
  return options.answer;
}

export async function single(step) {
  show("single", step.test);
  const { min, max, step: size, labels } = step.test.scale;
  const steps = Math.round((max - min) / size);
  const choices = Array.from({ length: steps + 1 }, (_, index) => {
    const score = Number((min + index * size).toFixed(6));
    return [score, numeral(score), make("small", {}, labels[(index * (labels.length - 1)) / steps] ?? "")];
  });
  $("#options").classList.add("ladder");
  return { scores: [await hearAndChoose(step, choices.reverse())], comment: $("#comment").value };
}

async function check(step, question, whilePlaying) {
  show("single", step.test);
  $(".question").textContent = say(question);
  $("#comment-field").hidden = $(".keys").hidden = true;
  const choices = Array.from({ length: step.view.options }, (_, index) => [index + 1, numeral(index + 1)]);
  return { choice: await hearAndChoose(step, choices, whilePlaying) };
}

export const attention = (step) => check(step, "attention_question");

// The noises start 1.5 s apart, and last 1 s. Each one's button is marked while it plays.
export const headphones = (step) =>
  check(step, "headphones_question", (seconds, buttons) =>
    buttons.forEach((button, index) => button.classList.toggle("sounding", seconds > 1.5 * index && seconds < 1.5 * index + 1)),
  );
