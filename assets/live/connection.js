// The WebSocket to Poise. It notices when it is cut off, and connects again by itself.

/** @typedef {"lost" | "refused" | "full"} Trouble */

const tickMs = 250;
const ticksOfSilence = 8; // Poise sends something at least every 500 ms.
const ticksToConnect = 20;
const ticksBetweenSignsOfLife = 6;

/** @type {Record<number, Trouble>} */
const troubleOfCloseCode = { 4401: "refused", 4503: "full" };

/** @type {Record<Trouble, number>} */
const retryMs = { lost: 500, full: 3000, refused: 30000 };

export class Connection {
  /** @type {WebSocket | null} */
  #socket = null;
  #greeted = false;
  #ticks = 0;
  #silentTicks = 0;
  #retry = 0;
  #onMessage;
  #onTrouble;

  /**
   * @param {(message: any) => void} onMessage
   * @param {(trouble: Trouble) => void} onTrouble
   */
  constructor(onMessage, onTrouble) {
    this.#onMessage = onMessage;
    this.#onTrouble = onTrouble;
    setInterval(() => this.#tick(), tickMs);
    // A page that nobody sees lets go. That spares the battery, and a phone that wakes never shows old values as new.
    document.addEventListener("visibilitychange", () => this.#restart());
    addEventListener("hashchange", () => this.#restart());
    this.#open();
  }

  /**
   * What cannot be sent now is dropped, because a command that came late would surprise everybody.
   * @param {object} message
   */
  send(message) {
    if (this.#greeted && this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #open() {
    clearTimeout(this.#retry);
    if (document.hidden) return;
    const socket = new WebSocket(new URL("socket", location.href).href.replace(/^http/, "ws"));
    socket.onopen = () => socket.send(JSON.stringify({ key: location.hash.slice(1) }));
    socket.onclose = (event) => this.#giveUp(troubleOfCloseCode[event.code] ?? "lost");
    socket.onmessage = (event) => {
      this.#greeted = true;
      this.#silentTicks = 0;
      this.#onMessage(JSON.parse(event.data));
    };
    this.#socket = socket;
    this.#silentTicks = 0;
  }

  /** @param {Trouble} trouble */
  #giveUp(trouble) {
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onclose: null, onmessage: null }).close();
    this.#socket = null;
    this.#greeted = false;
    this.#onTrouble(trouble);
    this.#retry = setTimeout(() => this.#open(), retryMs[trouble]);
  }

  #restart() {
    if (this.#socket) this.#giveUp("lost");
    this.#open();
  }

  // Silence is counted in ticks, not by the clock, so a phone that was merely busy first reads what has come meanwhile.
  #tick() {
    if (!this.#socket) return;
    if (++this.#silentTicks > (this.#greeted ? ticksOfSilence : ticksToConnect)) this.#giveUp("lost");
    else if (++this.#ticks % ticksBetweenSignsOfLife === 0) this.send({});
  }
}
