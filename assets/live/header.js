// Says what Poise is doing, and when the page cannot reach it.

import { $, putAttribute, putText } from "./dom.js";
import { show } from "./show.js";
import { follow, isOn, numberAt, textAt } from "./values.js";
import { clock } from "./words.js";

/** @type {Record<string, [string, string]>} */
const wordsOfTrouble = {
  "": ["Connecting…", ""],
  lost: [
    "Cut off from Poise",
    "Nothing on this page works, and what it shows is old. Check the Wi-Fi. The page connects again by itself.",
  ],
  full: [
    "Too many phones",
    "Poise has no room for another page. Close one on another phone, and this one connects by itself.",
  ],
  refused: [
    "This link does not work",
    "Its key is missing or out of date. Scan the QR code again, or ask for a new link.",
  ],
};

/** @returns {[string, string]} The words, and their tone. */
function stateOfShow() {
  if (!isOn("/page/online")) return textAt("/page/trouble") ? ["Not connected", "bad"] : ["Poise", ""];
  if (!isOn("/poise/connected")) return ["No audio", "bad"];
  if (show.hello.monitor > 0) return ["Your monitor", "good"];
  if (isOn("/poise/freeze")) return ["Frozen", "ice"];
  if (isOn("/poise/bypass")) return ["Bypassed", "warning"];
  if (isOn("/poise/soundcheck")) return ["Sound check", "warning"];
  if (show.channels.some((channel) => isOn(channel.at("soundcheck")))) return ["Channel check", "warning"];
  return ["Mixing", "good"];
}

export function startHeader() {
  follow($("#state"), (element) => {
    const [words, tone] = stateOfShow();
    putText(element, words);
    element.className = tone;
  });
  follow($("#scene"), (element) => {
    const { monitor } = show.hello;
    putText(
      element,
      isOn("/page/online") ? textAt(monitor > 0 ? `/poise/monitor/${monitor}/name` : "/poise/scene") : "",
    );
  });
  follow($("#recording"), (element) => {
    element.hidden = !isOn("/page/online") || !isOn("/poise/record");
    putText(element, `REC ${clock(numberAt("/poise/record/seconds"))}`);
  });
  follow($("#no-audio"), (element) => (element.hidden = !isOn("/page/online") || isOn("/poise/connected")));
  follow($("#cut-off"), (element) => {
    const online = isOn("/page/online");
    const [title, advice] = wordsOfTrouble[textAt("/page/trouble")];
    element.hidden = online;
    putAttribute(element, "data-trouble", isOn("/page/trouble"));
    putText($("#cut-off h2"), title);
    putText($("#cut-off p"), advice);
    for (const selector of ["#workspace", "nav", "#warnings"]) $(selector).inert = !online;
  });
}
