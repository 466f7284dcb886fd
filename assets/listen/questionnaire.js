import { $, make, show } from "./page.js";
import { say } from "./texts.js";

const MOST_CHARACTERS = 4000; // In all the replies together, so that they fit in one request.
const MOST_RADIO_BUTTONS = 8;

// A choice has the number of its option as its value.
function fieldFor(question, name, maxLength) {
  const label = question.optional ? `${question.label} ${say("optional")}` : question.label;
  const common = { name, required: !question.optional };
  if (question.options?.length <= MOST_RADIO_BUTTONS) {
    const radio = (text, value) => make("label", { className: "option" }, make("input", { ...common, type: "radio", value }), text);
    return make("fieldset", {}, make("legend", {}, label), ...question.options.map(radio));
  }
  const controls = {
    choice: () => make("select", common, new Option(), ...question.options.map((text, value) => new Option(text, value))),
    number: () => make("input", { ...common, type: "number", step: "any", min: question.min ?? -1e9, max: question.max ?? 1e9 }),
    text: () => make("input", { ...common, maxLength, pattern: question.optional ? ".*" : ".*\\S.*", autocomplete: "off" }),
  };
  return make("label", { className: "field" }, label, controls[question.type]());
}

export function questionnaire({ test, view: { questions }, draft, keep }) {
  show("questionnaire", test);
  const maxLength = Math.floor(MOST_CHARACTERS / Math.max(2, questions.filter((question) => question.type === "text").length));
  $("form").prepend(...questions.map((question, index) => fieldFor(question, `q${index}`, maxLength)));
  const controls = questions.map((_, index) => $("form").elements[`q${index}`]);
  controls.forEach((control, index) => (control.value = draft.values?.[index] ?? ""));
  $("form").oninput = () => keep({ values: controls.map((control) => control.value) });

  const replyIn = ({ value }, index) => (value.trim() === "" ? null : questions[index].type === "text" ? value : Number(value));
  return new Promise((answer) => {
    $("form").onsubmit = (event) => {
      event.preventDefault();
      answer({ replies: controls.map(replyIn) });
    };
  });
}
