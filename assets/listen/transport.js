import { $ } from "./page.js";
import { section } from "./player.js";
import { numeral, say } from "./texts.js";

const SHORTEST_LOOP = 0.5; // ITU-R BS.1534.

// Loops one of a trial's sounds. Switching to another keeps the place.
export class Transport {
  current = 0;
  #player;
  #buffers;
  #sections = [];
  #start = 0;
  #end;
  #resting = 0;

  constructor(player, buffers) {
    this.#player = player;
    this.#buffers = buffers;
    const duration = (this.#end = buffers[0].duration);
    $("#position").max = duration;
    $("#position").oninput = () => this.#seek($("#position").valueAsNumber);
    $("#play").onclick = () => (player.playing ? this.#pause() : this.select(this.current));
    $("#loop-start").onclick = () => {
      const start = Math.max(0, Math.min(this.position, duration - SHORTEST_LOOP));
      this.#loop(start, Math.max(this.#end, start + SHORTEST_LOOP), start);
    };
    $("#loop-end").onclick = () => this.#loop(this.#start, Math.max(this.position, this.#start + SHORTEST_LOOP), this.#start);
    $("#loop-all").onclick = () => this.#loop(0, duration, this.position);
  }

  get keys() {
    return { " ": $("#play"), i: $("#loop-start"), o: $("#loop-end"), a: $("#loop-all") };
  }

  get position() {
    return this.#player.playing ? this.#start + this.#player.position() : this.#resting;
  }

  select(index) {
    if (this.#player.playing && index === this.current) return;
    this.current = index;
    this.#play(this.#player.playing ? undefined : this.#resting);
  }

  refresh() {
    const action = say(this.#player.playing ? "pause" : "play");
    if ($("#play").textContent !== action) $("#play").textContent = action;
    $("#position").value = this.position;
    const [start, end] = [this.#start, this.#end].map((seconds) => numeral(Math.round(10 * seconds) / 10, 1));
    const loop = say("loop_range", { start, end });
    if ($("#loop").value !== loop) $("#loop").value = loop;
  }

  #play(position) {
    const part = (this.#sections[this.current] ??= section(this.#buffers[this.current], this.#start, this.#end));
    const offset = position === undefined ? undefined : Math.max(0, position - this.#start) % part.duration;
    this.#player.play(part, { offset, loop: true });
  }

  #pause() {
    this.#resting = this.position;
    this.#player.stop();
  }

  #seek(position) {
    if (position < this.#start || position > this.#end) return this.#loop(0, this.#buffers[0].duration, position);
    this.#resting = position;
    if (this.#player.playing) this.#play(position);
  }

  #loop(start, end, position) {
    [this.#start, this.#end, this.#sections, this.#resting] = [start, end, [], position];
    if (this.#player.playing) this.#play(position);
  }
}
