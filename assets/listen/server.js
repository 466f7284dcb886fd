// Talks to the server. Every request can be repeated without harm, so each is tried until it gets through.

import { say } from "./texts.js";

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const trouble = document.getElementById("trouble");

export function showTrouble(text) {
  trouble.textContent = text;
  trouble.hidden = !text;
}

async function persist(address, options, read) {
  for (;;) {
    try {
      const response = await fetch(address, options());
      if (response.status < 500 && ![408, 429].includes(response.status)) { // A proxy may ask for patience.
        if (!response.ok) throw new Refusal(response.status, (await response.json().catch(() => ({}))).error ?? response.statusText);
        const result = await read(response);
        showTrouble("");
        return result;
      }
      showTrouble(say("server_problem"));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      showTrouble(say("unreachable"));
    }
    await new Promise((resume) => setTimeout(resume, 1000));
  }
}

const within = (seconds) => ({ signal: AbortSignal.timeout(seconds * 1000) });

export const get = (address) => persist(address, () => within(20), (response) => response.json());

export const download = (address) => persist(address, () => within(600), (response) => response.arrayBuffer());

export function post(address, value) {
  const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(value) };
  return persist(address, () => ({ ...request, ...within(20) }), (response) => response.json());
}
