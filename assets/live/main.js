// Joins the connection to the page, and switches between the views. Only the view that is shown exists.

import { checkView, noteEndOfCheck } from "./check_view.js";
import { noteCutOff, noteEchoes, noteRefusal, sendThrough } from "./commands.js";
import { Connection } from "./connection.js";
import { closeAllDialogs, closeQuestions } from "./dialogs.js";
import { $, make, putAttribute } from "./dom.js";
import { startFreeze } from "./freeze.js";
import { groupsView } from "./groups_view.js";
import { startHeader } from "./header.js";
import { mixView } from "./mix_view.js";
import { monitorView } from "./monitor_view.js";
import { scenesView } from "./scenes_view.js";
import { keepAwake, stayAboveKeyboard } from "./screen.js";
import { learnShow, show } from "./show.js";
import { showView } from "./show_view.js";
import { noteClips } from "./status.js";
import { isOn, replaceAll, update } from "./values.js";
import { addRefusal, addWarnings, retireWarningsBut, startWarnings } from "./warnings.js";

/** @type {Record<string, () => import("./dom.js").Child[]>} */
const views = { mix: mixView, groups: groupsView, check: checkView, scenes: scenesView, show: showView };

const tabs = $("nav").querySelectorAll("button");

let currentView = "";
let mixScrollPx = 0; // The strips come back as they were left. The other views have what matters most at their top.

/** @param {string} name */
function openView(name) {
  closeAllDialogs();
  const { monitor } = show.hello;
  if (currentView === "mix") mixScrollPx = $("main").scrollTop;
  currentView = name;
  $("main").replaceChildren(make("div", { class: "view" }, ...(monitor > 0 ? monitorView(monitor) : views[name]())));
  $("main").scrollTop = name === "mix" ? mixScrollPx : 0;
  $("nav").hidden = $("footer").hidden = monitor > 0;
  for (const tab of tabs) putAttribute(tab, "aria-current", tab.value === name);
}

/**
 * @param {object} message
 * @param {import("./show.js").Hello} [message.hello] The first message has it, and every value.
 * @param {Record<string, import("./values.js").Value>} [message.values] Those that have changed.
 * @param {Parameters<typeof addWarnings>[0]} [message.messages] New warnings.
 * @param {string} [message.error] Why Poise has refused a command.
 * @param {string} [message.address] Of that command.
 */
function receive({ hello, values = {}, messages = [], error, address = "" }) {
  if (hello) {
    replaceAll(values);
    update({ "/page/online": 1, "/page/trouble": "" });
    if (learnShow(hello)) openView(currentView || (isOn("/poise/soundcheck") ? "check" : "mix"));
  }
  update(values);
  noteEchoes();
  noteClips();
  noteEndOfCheck();
  if (hello) retireWarningsBut(messages);
  addWarnings(messages);
  if (error) {
    noteRefusal(address);
    addRefusal(error);
  }
}

/** @param {import("./connection.js").Trouble} trouble */
function cutOff(trouble) {
  noteCutOff();
  closeQuestions();
  update({ "/page/online": 0, "/page/trouble": trouble });
}

for (const tab of tabs) tab.addEventListener("click", () => openView(tab.value));
startHeader();
startWarnings();
startFreeze();
keepAwake();
stayAboveKeyboard();

const connection = new Connection(receive, cutOff);
sendThrough((message) => connection.send(message));
