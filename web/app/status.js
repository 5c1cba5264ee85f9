// What the app is doing, and what went wrong.
"use strict";

/**
 * Shows that work is going on, with the share that is done if that is known. No `text` ends that.
 * @type {(text?: string, share?: number) => void}
 */
function showWork(text, share) {
  byId("work").hidden = !text;
  if (byId("doing").textContent !== (text ?? "")) byId("doing").textContent = text ?? "";
  if (share === undefined) byId("progress").removeAttribute("value");
  else byId("progress").setAttribute("value", String(share));
}

/**
 * Shows a message with what can be done about it. No `text` takes it away.
 * @type {(style?: "alarm" | "hint", text?: string, ...offers: Child[]) => void}
 */
function showMessage(style, text, ...offers) {
  byId("message").className = style ?? "";
  fill(byId("message"), text && element("span", "", text), ...offers);
}

/** @type {(screen: "welcome" | "plan" | "catalogue") => void} */
function showScreen(screen) {
  document.body.dataset.screen = screen;
  for (const name of ["welcome", "plan", "catalogue"]) byId(`${name}-screen`).hidden = name !== screen;
}

/** @type {(name: string, content: BlobPart, type: string) => void} */
function save(name, content, type) {
  const LONG_ENOUGH_MS = 60000;
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LONG_ENOUGH_MS);
}
