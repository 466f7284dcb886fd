// The two ways of matching loudness, after Ward 2017, sections 6.2.1 and 6.3.1.

import { $, hint, light, onKeys, onTick, show } from "./page.js";
import { say } from "./texts.js";

const GAP = 0.6;

// Plays a pair's sounds, and lights the button of the one that is sounding.
class Pair {
  current = null;

  constructor({ view, player, sounds }) {
    Object.assign(this, { player, sounds, gainsDb: [...view.gains_db], buttons: [$("#first"), $("#second")] });
    onTick(() => light(this.buttons, player.elapsed > 0 ? this.current : null));
  }

  play(index, delay = 0) {
    this.current = index;
    return this.player.play(this.sounds[index], { offset: 0, gainDb: this.gainsDb[index], delay });
  }

  // Resolves to whether both were heard to their ends.
  async playBoth(delay) {
    return (await this.play(0, delay)) && this.play(1, GAP);
  }
}

export function adjustment(step) {
  show("adjustment", step.test);
  const pair = new Pair(step);
  const widest = step.view.widest_db;
  let [reversals, direction, confirmed] = [0, 0, false];
  const advice = say("bracket");

  const adjust = (way) => () => {
    if (direction === -way) reversals++;
    direction = way;
    const size = reversals < 2 ? 3 : reversals < 4 ? 1 : 0.5;
    pair.gainsDb[1] = Math.min(widest, Math.max(-widest, pair.gainsDb[1] + way * size));
    confirmed = false;
    $("#next").textContent = say("accept");
    hint(Math.abs(pair.gainsDb[1]) === widest ? say("at_limit") : reversals < 4 ? advice : "");
    if (pair.player.playing && pair.current === 1) pair.player.gainDb = pair.gainsDb[1];
    else pair.play(1);
  };
  pair.buttons.forEach((button, index) => (button.onclick = () => pair.play(index)));
  $("#up").onclick = adjust(1);
  $("#down").onclick = adjust(-1);
  hint(advice);
  onKeys({ 1: $("#first"), 2: $("#second"), ArrowUp: $("#up"), ArrowDown: $("#down"), Enter: $("#next") });

  return new Promise((answer) => {
    $("#next").onclick = async () => {
      if (confirmed) return answer({ gain_db: pair.gainsDb[1] });
      if (reversals < 4) return hint(say("keep_bracketing"));
      hint(say("hear_both"));
      const asked = pair.gainsDb[1];
      if (!(await pair.playBoth()) || asked !== pair.gainsDb[1]) return;
      confirmed = true;
      $("#next").textContent = say("confirm");
      hint(say("confirm_or_adjust"));
    };
  });
}

// Within a run each pair plays by itself. Between runs, and after a reload, it waits to be asked.
export function staircase(step) {
  show("staircase", step.test);
  const pair = new Pair(step);
  const present = async () => {
    $("#next").hidden = true;
    hint(say("listen"));
    await pair.playBoth(0.3);
    pair.buttons.forEach((button) => (button.disabled = false));
    hint(say("choose"));
  };
  $("#next").onclick = present;
  hint(say("rest"));
  onKeys({ 1: $("#first"), 2: $("#second"), Enter: () => $("#next").hidden || present() });
  if (step.before?.page === "trial" && step.before.finished === step.view.finished) present();
  return new Promise((answer) => pair.buttons.forEach((button, index) => (button.onclick = () => answer({ louder: index + 1 }))));
}
