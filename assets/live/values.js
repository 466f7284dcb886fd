// The show's values by their OSC addresses, and the parts of the page that follow them.
// Addresses that start with /page/ are the page's own.

/** @typedef {number | string} Value */
/** @typedef {{element: Element, draw: () => void, reads: Set<string>}} Follower */

/** @type {Map<string, Value>} */
const values = new Map();

/** @type {Set<Follower>} */
const followers = new Set();

/** @type {Follower | null} */
let drawing = null;

/** @type {Set<string>} */
let changed = new Set();

/** @param {string} address */
export function valueAt(address) {
  drawing?.reads.add(address);
  return values.get(address);
}

/** @param {string} address */
export const numberAt = (address) => Number(valueAt(address) ?? 0);

/** @param {string} address */
export const textAt = (address) => String(valueAt(address) ?? "");

/** @param {string} address */
export const isOn = (address) => Boolean(valueAt(address));

/**
 * The numbers that the pattern's group finds in the addresses, in rising order.
 * @param {RegExp} pattern
 */
export function numbersMatching(pattern) {
  return [...values.keys()]
    .flatMap((address) => pattern.exec(address)?.slice(1).map(Number) ?? [])
    .sort((a, b) => a - b);
}

/**
 * Takes new values. Undefined removes one, and so does null, which Poise sends for a number that is not finite.
 * @param {Record<string, Value | null | undefined>} news
 */
export function update(news) {
  for (const [address, value] of Object.entries(news)) {
    if (values.get(address) === value) continue;
    if (value === undefined || value === null) values.delete(address);
    else values.set(address, value);
    if (changed.size === 0) queueMicrotask(redraw);
    changed.add(address);
  }
}

// What the page keeps outside these values can be followed too, by an address that only counts its changes.

/** @param {string} address */
export const dependOn = (address) => void valueAt(address);

/** @param {string} address */
export const announceChange = (address) => update({ [address]: numberAt(address) + 1 });

/**
 * Takes these in place of all that Poise has sent before.
 * @param {Record<string, Value>} all
 */
export function replaceAll(all) {
  const gone = [...values.keys()].filter((address) => address.startsWith("/poise/") && !(address in all));
  update({ ...Object.fromEntries(gone.map((address) => [address, undefined])), ...all });
}

/**
 * Calls `draw` now, and again whenever a value that it has read changes, until the element leaves the page.
 * @template {Element} E
 * @param {E} element
 * @param {(element: E) => void} draw
 */
export function follow(element, draw) {
  const follower = { element, draw: () => draw(element), reads: new Set() };
  followers.add(follower);
  run(follower);
  return element;
}

/** @param {Follower} follower */
function run(follower) {
  const outer = drawing;
  drawing = follower;
  follower.reads.clear();
  try {
    follower.draw();
  } catch (error) {
    console.error(error); // One fault must not leave the rest of the page showing old values.
  }
  drawing = outer;
}

function redraw() {
  const addresses = changed;
  changed = new Set();
  for (const follower of [...followers]) {
    if (!follower.element.isConnected) followers.delete(follower);
    else if (overlap(follower.reads, addresses)) run(follower);
  }
}

/**
 * @param {Set<string>} few
 * @param {Set<string>} many
 */
function overlap(few, many) {
  for (const address of few) if (many.has(address)) return true;
  return false;
}
