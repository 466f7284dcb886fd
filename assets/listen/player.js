// Plays one sound at a time. ITU-R BS.1534 asks for 5 ms raised-cosine fades, out and then in, and no cross-fade.

const FADE = 0.005;
const LEAD = 0.04; // Far enough ahead for the audio thread to get what is scheduled.
const RISE = Float32Array.from({ length: 65 }, (_, i) => 0.5 - 0.5 * Math.cos((Math.PI * i) / 64));
const FALL = RISE.slice().reverse();

const amplitude = (db) => 10 ** (db / 20);

export class Player {
  #master;
  #voice = null;
  #quietUntil = 0;

  // At the stimuli's own rate where the browser allows, so that it does not resample them.
  constructor(sampleRate) {
    // An iPhone's silent switch mutes Web Audio, unless the page says that it plays media.
    if (navigator.audioSession) navigator.audioSession.type = "playback";
    try {
      this.context = new AudioContext({ sampleRate });
    } catch {
      this.context = new AudioContext();
    }
    this.sampleRate = sampleRate;
    this.#master = new GainNode(this.context);
    this.#master.connect(this.context.destination);
  }

  get playing() {
    return this.#voice !== null;
  }

  // How long the present sound has played.
  get elapsed() {
    return this.#voice ? Math.max(0, this.context.currentTime - this.#voice.started) : 0;
  }

  get duration() {
    return this.#voice.source.buffer.duration;
  }

  set volumeDb(db) {
    if (this.playing) this.#master.gain.setTargetAtTime(amplitude(db), this.context.currentTime, 0.02);
    else this.#master.gain.value = amplitude(db);
  }

  // With the 22 ms smoothing of Ward 2017, section 6.3.1.
  set gainDb(db) {
    this.#voice?.level.gain.setTargetAtTime(amplitude(db), this.context.currentTime, 0.022);
  }

  // Where in its buffer the present sound is.
  position(time = this.context.currentTime) {
    const { source, started, offset } = this.#voice;
    return (offset + Math.max(0, time - started)) % source.buffer.duration;
  }

  // Returns the time, on a whole sample, from which all is quiet.
  stop() {
    const onSample = (time) => Math.ceil(time * this.context.sampleRate) / this.context.sampleRate;
    const time = onSample(Math.max(this.context.currentTime + LEAD, this.#quietUntil));
    if (!this.#voice) return time;
    const { source, fade, settle } = this.#voice;
    this.#voice = null;
    fade.gain.setValueCurveAtTime(FALL, time, FADE);
    this.#quietUntil = onSample(time + FADE);
    source.stop(this.#quietUntil);
    settle(false);
    return this.#quietUntil;
  }

  // With no `offset` it carries on from where the sound before it is. Resolves to whether it played to its end.
  play(buffer, { offset, loop = false, gainDb = 0, delay = 0 } = {}) {
    this.context.resume();
    const before = this.#voice;
    const started = this.stop() + delay;
    offset ??= before ? (before.offset + started - before.started) % buffer.duration : 0;

    const source = new AudioBufferSourceNode(this.context, { buffer, loop });
    const fade = new GainNode(this.context, { gain: 0 });
    const level = new GainNode(this.context, { gain: amplitude(gainDb) });
    source.connect(fade).connect(level).connect(this.#master);
    fade.gain.setValueCurveAtTime(RISE, started, FADE);
    source.start(started, offset);
    this.#quietUntil = started + 2 * FADE; // Curves on one gain may not overlap.
    return new Promise((settle) => {
      const voice = { source, fade, level, started, offset, settle };
      this.#voice = voice;
      source.onended = () => {
        level.disconnect();
        if (this.#voice === voice) this.#voice = null;
        settle(true);
      };
    });
  }
}

// Part of a buffer, faded at both ends so that it can be looped.
export function section(buffer, start, end) {
  const { sampleRate, numberOfChannels } = buffer;
  const first = Math.round(start * sampleRate);
  const length = Math.min(Math.round(end * sampleRate), buffer.length) - first;
  const part = new AudioBuffer({ length, numberOfChannels, sampleRate });
  const fade = Math.round(FADE * sampleRate);
  for (let channel = 0; channel < numberOfChannels; channel++) {
    const samples = part.getChannelData(channel);
    buffer.copyFromChannel(samples, channel, first);
    for (let i = 0; i < fade; i++) {
      const gain = 0.5 - 0.5 * Math.cos((Math.PI * i) / fade);
      samples[i] *= gain;
      samples[length - 1 - i] *= gain;
    }
  }
  return part;
}
