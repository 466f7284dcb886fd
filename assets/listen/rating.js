// The page with a slider for each version: that of BS.1534, and that of BS.1116.

import { $, fromTemplate, hint, isHeard, light, make, markIfHeard, onKeys, onTick, show } from "./page.js";
import { letter, numeral, say } from "./texts.js";
import { Transport } from "./transport.js";

// In pixels. Where the sliders cannot stand side by side, they lie in rows.
const SCALE_WIDTH = 96;
const STRIP_WIDTH = 46;

function showScale({ scale: { labels }, labels_points }) {
  $(".bands").append(...labels.map((label) => make("span", {}, label)));
  $(".rack").classList.toggle("points", labels_points);
  $(".rack").style.setProperty("--bands", Math.max(1, labels.length - (labels_points ? 1 : 0)));
}

// `draft` is what was done on this page before a reload, and `keep` saves it.
export function rating({ test, player, sounds, reference, draft, keep }) {
  show("rating", test);
  showScale(test);
  const { min, max, step } = test.scale;
  const onScale = (value) => Number((min + Math.round((Math.min(max, Math.max(min, value)) - min) / step) * step).toFixed(6));
  const resting = test.method === "bs1116" ? max : onScale((min + max) / 2);
  const transport = new Transport(player, reference ? [...sounds, reference] : sounds);
  const scores = draft.scores ?? sounds.map(() => null);
  $("#comment").value = draft.comment ?? "";

  const strips = sounds.map((_, index) => {
    $(".rack").append(fromTemplate("strip"));
    const [output, slider, button] = $(".rack").lastElementChild.querySelectorAll("output, input, button");
    button.textContent = letter(index);
    button.classList.toggle("heard", draft.heard?.[index] ?? false);
    Object.assign(slider, { min, max, step }).setAttribute("aria-label", say("score_for", { sound: letter(index) }));
    // Only the version that is playing is scored, so that no slider is moved for the wrong one.
    button.onclick = slider.onpointerdown = () => transport.select(index);
    slider.oninput = slider.onclick = () => score(index, slider.valueAsNumber);
    return { output, slider, button };
  });
  const buttons = strips.map((strip) => strip.button);
  if (reference) {
    buttons.push(make("button", { id: "reference", className: "sound", onclick: () => transport.select(sounds.length) }, say("reference")));
    $(".scale").append(buttons.at(-1));
  }
  $("#reference-key").hidden = !reference;
  $("#reminder").hidden ||= !reference;

  const save = () => keep({ scores, comment: $("#comment").value, heard: strips.map((strip) => isHeard(strip.button)) });
  const showScores = () =>
    strips.forEach(({ output, slider }, index) => {
      output.value = scores[index] === null ? "–" : numeral(scores[index], step < 1 ? 1 : 0);
      slider.value = scores[index] ?? resting;
      slider.classList.toggle("unrated", scores[index] === null);
    });
  function score(index, value) {
    if (index >= sounds.length) return;
    transport.select(index);
    scores[index] = onScale(value);
    showScores();
    save();
  }
  function obstacle() {
    const lacking = (key, has) => {
      const letters = strips.flatMap((_, index) => (has(index) ? [] : letter(index))).join(", ");
      return letters && say(key, { sounds: letters });
    };
    const needsOneAtTop = test.method === "bs1116" && scores.filter((each) => each === max).length !== 1;
    return (
      lacking("still_to_hear", (index) => isHeard(buttons[index])) ||
      lacking("still_to_score", (index) => scores[index] !== null) ||
      (needsOneAtTop ? say("one_at_top") : "")
    );
  }
  $("#comment").oninput = save;
  showScores();
  onTick(() => {
    const playing = buttons[transport.current];
    const wasHeard = isHeard(playing);
    markIfHeard(playing, player);
    if (isHeard(playing) !== wasHeard) save();
    light(buttons, player.playing ? transport.current : null);
    transport.refresh();
    hint(obstacle());
    $("#next").disabled = Boolean(obstacle());
    $(".rack").classList.toggle("rows", $(".rack").clientWidth < SCALE_WIDTH + STRIP_WIDTH * strips.length);
  });

  const nudge = (by) => () => score(transport.current, (scores[transport.current] ?? resting) + by);
  const move = (by) => () => transport.select((transport.current + (document.dir === "rtl" ? -by : by) + buttons.length) % buttons.length);
  const leap = Math.max(step, (max - min) / 10);
  onKeys({
    ...Object.fromEntries(strips.slice(0, 9).map((strip, index) => [index + 1, strip.button])),
    r: $("#reference"),
    ArrowLeft: move(-1),
    ArrowRight: move(1),
    ArrowUp: nudge(step),
    ArrowDown: nudge(-step),
    PageUp: nudge(leap),
    PageDown: nudge(-leap),
    ...transport.keys,
    Enter: $("#next"),
  });
  return new Promise((answer) => ($("#next").onclick = () => answer({ scores, comment: $("#comment").value })));
}
