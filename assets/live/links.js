// The links that open this show on another phone, with their QR codes.

import { openingRow } from "./controls.js";
import { openSheet } from "./dialogs.js";
import { card, make, named, note } from "./dom.js";
import { show } from "./show.js";

/** @typedef {import("./show.js").Link} Link */

const quietZoneModules = 4; // As ISO/IEC 18004 asks.

export function linksCard() {
  const links = show.hello.links ?? [];
  // One code is shown at a time, so that a performer's camera cannot catch another's.
  const rows = links.map((link) =>
    openingRow(
      link.monitor || "The whole show",
      () => "QR code",
      () => openLink(link),
    ),
  );
  return links.length > 0 && card("Links for other phones", make("div", {}, ...rows));
}

/** @param {Link} link */
function openLink(link) {
  const { url } = link;
  const reach = link.monitor
    ? make("p", {}, "This link reaches the monitor mix ", named(link.monitor), " and nothing else.")
    : make("p", {}, "Whoever has this link can change everything in the show.");
  const advice = /^(localhost|127\.|\[::1\])/.test(new URL(url).host)
    ? make(
        "p",
        { class: "notice" },
        "This address works only on the computer that runs Poise. To let phones in, start Poise with --web 0.0.0.0:PORT.",
      )
    : note("Join the same network, and point the phone's camera at the code.");
  const content = make(
    "div",
    { class: "link" },
    qrCode(link.qr),
    make("div", { class: "stack" }, reach, advice, make("code", {}, url)),
  );
  openSheet(`Link: ${link.monitor || "the whole show"}`, content);
}

/** @param {string[]} rows In which 1 is a dark module. */
function qrCode(rows) {
  const canvas = /** @type {HTMLCanvasElement} */ (make("canvas", { role: "img", "aria-label": "QR code" }));
  const modulePx = 16;
  canvas.width = canvas.height = (rows.length + 2 * quietZoneModules) * modulePx;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.fillStyle = "black";
  pen.scale(modulePx, modulePx);
  pen.translate(quietZoneModules, quietZoneModules);
  rows.forEach((row, y) => [...row].forEach((module, x) => module === "1" && pen.fillRect(x, y, 1, 1)));
  return canvas;
}
