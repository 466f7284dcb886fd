import { $, hint, isHeard, light, markIfHeard, onKeys, onTick, paragraphs, show } from "./page.js";
import { section } from "./player.js";
import { letter, say } from "./texts.js";

export function training({ test, view, player, sounds, reference }) {
  show("training", test);
  $("#instructions").append(...paragraphs(test.instructions));
  $("#headphones-rule").textContent = test.headphones ? say("headphones_rule", test.headphones) : "";
  $("#rules").append(...paragraphs(test.screening.map((rule) => say(`rule_${rule}`))));

  const looping = !["adjustment", "staircase", "mos"].includes(test.method);
  const examples = reference ? [...sounds, reference] : sounds;
  let current = null;
  const buttons = examples.map((buffer, index) => {
    const button = document.createElement("button");
    button.className = "sound";
    button.textContent = index < sounds.length ? letter(index) : say("reference");
    button.onclick = () => {
      if (player.playing && current === index) return player.stop();
      current = index;
      player.play(section(buffer, 0, buffer.duration), looping ? { loop: true } : { offset: 0 });
    };
    return button;
  });
  $("#examples").append(...buttons);

  $("#volume").value = view.volume_db;
  $("#volume").oninput = () => (player.volumeDb = $("#volume").valueAsNumber);
  const refresh = () => {
    markIfHeard(buttons[current], player);
    light(buttons, player.playing ? current : null);
    $("#next").disabled = !buttons.every(isHeard);
    hint($("#next").disabled ? say("play_examples") : "");
  };
  onTick(refresh);
  const digits = Object.fromEntries(buttons.slice(0, 9).map((button, index) => [index + 1, button]));
  onKeys({ ...digits, r: reference && buttons.at(-1), " ": () => player.stop(), Enter: $("#next") });
  return new Promise((answer) => ($("#next").onclick = () => answer({ volume_db: $("#volume").valueAsNumber })));
}
