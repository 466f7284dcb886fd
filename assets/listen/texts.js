// The words of the pages, in the test's language. They are always set as text, and never as HTML.

const RIGHT_TO_LEFT = ["ar", "ckb", "dv", "fa", "he", "ps", "sd", "ug", "ur", "yi"];

// Until the test's own texts have come, only these can be needed.
let texts = { unreachable: "The server cannot be reached. Trying again…", server_problem: "The server has a problem. Trying again…" };
let everywhere = {};
let language = "en";

export function useTextsOf(test) {
  texts = test.texts;
  everywhere = { min: test.scale.min, max: test.scale.max, ...test.screening_figures };
  try {
    [language] = Intl.getCanonicalLocales(test.language);
  } catch {
    // Numbers are then written as in English.
  }
  document.documentElement.dir = RIGHT_TO_LEFT.includes(language.split("-")[0]) ? "rtl" : "ltr";
  fillTexts(document.body);
}

export const numeral = (value, places) => value.toLocaleString(language, { minimumFractionDigits: places });

// It is empty for a text that this test does not show.
export function say(key, values = {}) {
  return (texts[key] ?? "").replace(/\{(\w+)\}/g, (placeholder, name) => {
    const value = values[name] ?? everywhere[name] ?? placeholder;
    return typeof value === "number" ? numeral(value) : value;
  });
}

export const letter = (index) => say("letters").trim().split(/\s+/)[index] || numeral(index + 1);

// A key's name stands in square brackets.
function keyLegend(text) {
  const kbd = (name) => Object.assign(document.createElement("kbd"), { textContent: name });
  return text.split(/\[(.+?)\]/).map((part, index) => (index % 2 ? kbd(part) : part));
}

export function fillTexts(root) {
  for (const element of root.querySelectorAll("[data-text]")) {
    element.textContent = say(element.dataset.text);
    element.hidden ||= !element.textContent;
  }
  for (const element of root.querySelectorAll("[data-label]")) element.setAttribute("aria-label", say(element.dataset.label));
  for (const element of root.querySelectorAll("[data-keys]")) element.replaceChildren(...keyLegend(say(element.dataset.keys)));
}
