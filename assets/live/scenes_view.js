// Recalls, stores and deletes scenes.

import { set } from "./commands.js";
import { button } from "./controls.js";
import { ask } from "./dialogs.js";
import { card, make, named, note, withChildren } from "./dom.js";
import { textAt } from "./values.js";

const longestName = 60;

const sceneNames = () => textAt("/poise/scenes").split("\n").filter(Boolean);

/**
 * Poise takes a scene's name in any case of the letters A to Z.
 * @param {string} name
 */
const folded = (name) => name.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export function scenesView() {
  const list = withChildren(make("div", { class: "grid" }), sceneNames, (names) =>
    names.length > 0 ? names.map(sceneRow) : [make("p", { class: "empty" }, "This show has no scenes yet.")],
  );
  return [list, storeCard()];
}

/** @param {string} name */
function sceneRow(name) {
  const isCurrent = () => textAt("/poise/scene") === name;
  const edit = () =>
    ask(`Scene “${name}”`, "You can store the mix as it is now in this scene, or delete the scene.", {
      "Delete…": () =>
        ask(`Delete “${name}”?`, "The mix stays as it is. You cannot undo this.", {
          Delete: () => set("/poise/scene/delete", name),
        }),
      "Overwrite…": () => overwrite(name),
    });
  return make(
    "div",
    { class: "scene" },
    button(
      { "aria-label": `Recall ${name}`, "aria-current": isCurrent },
      () => set("/poise/scene", name),
      named(name),
      make("small", { hidden: () => !isCurrent() }, "Current"),
    ),
    button({ "aria-label": `Edit ${name}`, "aria-haspopup": "dialog" }, edit, "Edit"),
  );
}

/**
 * @param {string} name
 * @param {() => void} [afterwards]
 */
function overwrite(name, afterwards) {
  ask(`Overwrite “${name}”?`, "The scene will hold the mix as it is now. You cannot undo this.", {
    Overwrite() {
      set("/poise/scene/store", name);
      afterwards?.();
    },
  });
}

function storeCard() {
  const attributes = {
    "aria-label": "Name of the scene",
    placeholder: "Name",
    maxlength: longestName,
    required: true,
    autocomplete: "off",
    enterkeyhint: "done",
    dir: "auto",
  };
  const field = /** @type {HTMLInputElement} */ (make("input", attributes));
  const form = make("form", { class: "line" }, field, make("button", { class: "go" }, "Store"));
  const clear = () => (field.value = "");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    field.blur(); // The keyboard goes away.
    const name = field.value.trim();
    const known = sceneNames().find((each) => folded(each) === folded(name));
    if (known) return overwrite(known, clear);
    set("/poise/scene/store", name);
    clear();
  });
  return card(
    "Store the mix as a scene",
    form,
    note("A scene holds the targets, mutes, limits and group faders. Tap a scene, and Poise fades to it."),
  );
}
