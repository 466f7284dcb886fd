// The first page and the last: who the listener is, and where they go afterwards.

import { $, paragraphs, show } from "./page.js";
import { get, post } from "./server.js";
import { say } from "./texts.js";

const REDIRECT_SECONDS = 3; // Time to see that the answers are saved.

const inAddress = (name) => [...new URLSearchParams(location.search)].find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1].trim();

const randomSecret = () => Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

const secretOfId = async (code) => (await post("secrets", { code })).secret;

// An address that was copied from a study's settings still has a template in place of the id.
function idInAddress(test) {
  const id = inAddress(test.id_parameter);
  return id && !/[{}%]/.test(id) ? id : null;
}

// Resolves to what the server needs to know of a new listener.
async function askToJoin(test, id) {
  show("welcome", test);
  $("#consent").append(...paragraphs(test.consent));
  if (!test.consent.length) $("#agreement").remove();
  $("#code-field span").textContent = say(test.needs_id ? "id" : "code");
  Object.assign($("#code"), { value: id ?? "", required: test.needs_id, pattern: ".*\\S.*" });
  $("#code-field").hidden = Boolean(id);
  $("#code").focus({ preventScroll: true });
  await new Promise((start) => ($("form").onsubmit = (event) => start(event.preventDefault())));
  $("main").inert = true;
  return { code: $("#code").value, consent: $("#agree")?.checked, study_id: inAddress("STUDY_ID"), session_id: inAddress("SESSION_ID") };
}

function handOver(kept) {
  kept.save({});
  location.reload();
}

// Resolves to the listener's secret, and the step that they are at.
export async function enter(test, kept) {
  const id = idInAddress(test);
  let secret = id ? await secretOfId(id) : kept.load().secret;
  let view = secret && (await get(`listeners/${secret}`).catch(() => null));
  $("#resumed").hidden = !view || view.page === "done" || Boolean(id);
  $("#resumed button").onclick = () => confirm(say("start_afresh")) && handOver(kept);

  const request = view ? null : await askToJoin(test, id);
  if (request) secret = id || test.needs_id ? await secretOfId(request.code) : randomSecret();
  if (secret !== kept.load().secret) kept.save({ secret });
  view ||= await post(`listeners/${secret}`, request);
  return [secret, view];
}

export function leave(test, view, kept, hasJustFinished) {
  show("done", test);
  $("#outcome").textContent = say(view.screened_out ? "screened_out" : "saved");
  $("#completion").hidden = !view.code;
  $("#completion-code").textContent = view.code;
  $("#return").hidden = !view.url;
  $("#close").hidden = Boolean(view.url || view.code);
  $("#another").hidden = Boolean(view.url || view.code || idInAddress(test));
  $("#another").onclick = () => handOver(kept);
  if (!view.url) return;
  $("#return").href = view.url.replaceAll("{id}", encodeURIComponent(view.id));
  if (hasJustFinished) setTimeout(() => $("#return").click(), REDIRECT_SECONDS * 1000);
}
