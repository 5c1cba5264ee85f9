// Shows the rows of page.c. Only one page of them is in the document, however many there are.
/* global byId, count, element, format, small, sum, thumbnail, WHOLE_NUMBER */
"use strict";

/**
 * A row as page.c describes it, which has only `file`, `body` and `error` if the part failed.
 * @typedef {object} Part
 * @property {string} file
 * @property {number} [body]
 * @property {string[]} [error] Its code and its message, like each of the warnings.
 * @property {string[][]} warnings
 * @property {string} kind
 * @property {boolean} free
 * @property {number} pieces
 * @property {number} plates
 * @property {number} layers
 * @property {number} standing
 * @property {number} support
 * @property {number} overhang
 * @property {number} length
 * @property {string} [shape]
 * @property {string} [profile]
 * @property {number} [allowed]
 * @property {string} [diagnosis]
 * @property {number} [least]
 * @property {boolean} [limited]
 * @property {string} [folder]
 * @property {string} [link]
 * @property {Thumbnail} [picture]
 * @property {string} outcome This and the rest are added here.
 * @property {string[][]} remarks
 * @property {string} label
 * @property {string} text
 */

const ROWS_ON_A_PAGE = 100;

/** @type {{notes: string[], parts: Part[]}} */
const { notes, parts } = JSON.parse(byId("data").textContent);
const view = { outcome: "", words: [], remark: "", column: null, direction: 1, page: 0 };
/** @type {Part[]} */
let matches = [];

// Outcomes

const OUTCOMES = new Map([
  ["whole", ["Lying", "not cut lengthwise"]],
  ["common_base", ["Cut, on the joint", "all rest on the cut face"]],
  ["general", ["Cut, on other faces", "each on its own base"]],
  ["upright", ["Upright", "whole or in lengths"]],
  ["support", ["Needs support", "the notes say why"]],
  ["failed", ["Failed", "not read or not planned"]],
]);

for (const part of parts) {
  part.outcome = part.error ? "failed" : part.free ? part.kind : "support";
  part.remarks = part.error ? [part.error] : part.warnings;
  part.label = (OUTCOMES.get(part.error ? "failed" : part.kind) ?? [part.kind])[0];
  part.text = [part.file, part.kind, part.label, part.shape, part.diagnosis, ...part.remarks.flat()]
    .join("\n")
    .toLowerCase();
}

// The table

/** @type {function(function(Part): Child[]): function(Part): Child[]} */
const planned = (cell) => (part) => (part.error ? [] : cell(part));

/**
 * @param {Part} part
 * @returns {Child[]}
 */
function pictureCell({ picture }) {
  if (!picture) return [];
  const svg = thumbnail(picture);
  svg.onclick = () => svg.classList.toggle("large");
  return [svg];
}

/**
 * @param {Part} part
 * @returns {Child[]}
 */
function fileCell({ file, body, folder, link }) {
  const start = file.lastIndexOf("/") + 1;
  const name = element("bdi", "", file.slice(start));
  return [
    small(file.slice(0, start)),
    link ? Object.assign(element("a", "", name), { href: link }) : name,
    small(body && `body ${body}`),
    small(folder && `exported to ${folder}`),
  ];
}

/**
 * @param {Part} part
 * @returns {Child[]}
 */
function kindCell(part) {
  const details = part.error ? [] : [part.kind, count(part.pieces, "piece")];
  if (part.plates > 1) details.push(count(part.plates, "plate"));
  const label = part.outcome === "support" ? `${part.label}, with support` : part.label;
  return [element("span", "", label), small(details.join(", "))];
}

/**
 * @param {Part} part
 * @returns {string}
 */
function verdict({ free, least, limited }) {
  if (limited) return "Too thin a wall or base to lie support-free.";
  if (least === undefined) return free ? "No way to lie support-free was found." : "Needs support.";
  return `${free ? "Would lie" : "Would be"} support-free with ${format(least)}\u00b0 allowed.`;
}

/**
 * An error in full. For a plan, one line that opens to the whole diagnosis and the warnings.
 * @param {Part} part
 * @returns {Child[]}
 */
function notesCell(part) {
  const { file, diagnosis, remarks } = part;
  const unnamed = (text) => (text.startsWith(`${file}: `) ? text.slice(file.length + 2) : text);
  const tag = ([code]) => element("code", "", code);
  const lines = remarks.map((remark) => element("p", "", tag(remark), unnamed(remark[1])));
  if (part.error || (!diagnosis && !remarks.length)) return lines;
  const summary = element("summary", "", diagnosis && `${verdict(part)} `, ...remarks.map(tag));
  return [element("details", "", summary, diagnosis && element("p", "", diagnosis), ...lines)];
}

// A column without `key` cannot be sorted. Parts whose key is undefined come last.
const COLUMNS = [
  { title: "Section", style: "picture", cell: pictureCell },
  { title: "File", style: "file", key: (part) => part.file, cell: fileCell },
  {
    title: "Plan",
    style: "kind",
    key: (part) => [...OUTCOMES.keys()].indexOf(part.outcome),
    cell: kindCell,
  },
  {
    title: "Length, mm",
    key: (part) => part.length,
    cell: planned((part) => [format(part.length), small(part.shape)]),
  },
  { title: "Layers", key: (part) => part.layers, cell: planned((part) => [format(part.layers)]) },
  {
    title: "Of standing",
    key: (part) => (part.error ? undefined : part.layers / part.standing),
    cell: planned((part) => [
      `${WHOLE_NUMBER.format((100 * part.layers) / part.standing)} %`,
      small(`of ${format(part.standing)}`),
    ]),
  },
  {
    title: "Support, mm\u00b3",
    key: (part) => (part.free ? -1 : part.support),
    cell: planned((part) => [
      part.free ? "none" : format(part.support),
      small(`${format(part.overhang)}\u00b0 overhang`),
    ]),
  },
  {
    title: "Notes",
    style: "notes",
    key: (part) => part.remarks.length + (part.diagnosis ? 1 : 0),
    cell: notesCell,
  },
].map((column) => ({ style: "number", ...column }));

/** @returns {void} */
function showPage() {
  const first = view.page * ROWS_ON_A_PAGE;
  const shown = matches.slice(first, first + ROWS_ON_A_PAGE);
  const cells = (part) => COLUMNS.map(({ style, cell }) => element("td", style, ...cell(part)));
  byId("rows").replaceChildren(...shown.map((part) => element("tr", part.outcome, ...cells(part))));
  byId("range").textContent = shown.length
    ? `${format(first + 1)} to ${format(first + shown.length)} of ${format(matches.length)}`
    : "No part matches";
  for (const button of document.querySelectorAll(".previous")) button.disabled = view.page === 0;
  for (const button of document.querySelectorAll(".next"))
    button.disabled = first + shown.length >= matches.length;
}

/**
 * @template T
 * @param {T[]} items
 * @param {function(T): (number | string | undefined)} key
 * @param {number} direction 1 or -1.
 * @returns {T[]}
 */
function sorted(items, key, direction) {
  const compare = ([a], [b]) => (a === undefined) - (b === undefined) || direction * ((a > b) - (a < b));
  return items.map((item) => [key(item), item]).sort(compare).map(([, item]) => item);
}

/**
 * @param {Object} change To the fields of `view`.
 * @returns {void}
 */
function update(change) {
  Object.assign(view, change, { page: 0 });
  matches = parts.filter(
    (part) =>
      (!view.outcome || part.outcome === view.outcome) &&
      (!view.remark || part.remarks.some(([code]) => code === view.remark)) &&
      view.words.every((word) => part.text.includes(word)),
  );
  if (view.column) matches = sorted(matches, view.column.key, view.direction);
  for (const column of COLUMNS)
    column.heading.ariaSort = column !== view.column ? null : view.direction > 0 ? "ascending" : "descending";
  for (const button of byId("outcomes").children) button.ariaPressed = button.value === view.outcome;
  showPage();
}

// The rest of the page

/** @returns {void} */
function showTotals() {
  const plans = parts.filter((part) => !part.error);
  const free = plans.filter((part) => part.free);
  const lying = free.filter((part) => part.kind !== "upright");
  const profiles = new Set(plans.map((part) => `${part.profile} at ${part.allowed}\u00b0`));
  byId("headline").textContent =
    `${format(free.length)} of ${count(parts.length, "part")} can be printed with no support`;
  byId("totals").textContent = [
    lying.length &&
      `Lying down: ${format(lying.length)}, in ${count(sum(lying, (part) => part.layers), "layer")} ` +
        `against ${format(sum(lying, (part) => part.standing))} standing.`,
    free.length < plans.length &&
      `Support for the others: ${format(sum(plans, (part) => part.support) / 1000)} cm\u00b3.`,
    profiles.size && `Profile${profiles.size > 1 ? "s" : ""}: ${[...profiles].join(", ")}.`,
  ].filter(Boolean).join(" ");
  byId("notes").append(...notes.map((note) => element("li", "", note)));
}

/** @returns {void} */
function showOutcomes() {
  for (const [outcome, [title, meaning]] of OUTCOMES) {
    const number = sum(parts, (part) => part.outcome === outcome);
    const button = element("button", outcome, element("b", "", format(number)), title, small(meaning));
    Object.assign(button, { value: outcome, disabled: number === 0 });
    button.onclick = () => update({ outcome: view.outcome === outcome ? "" : outcome });
    byId("outcomes").append(button);
    if (number > 0) byId("bar").appendChild(element("div", outcome)).style.flexGrow = number;
  }
}

/** @returns {void} */
function showControls() {
  const counts = new Map();
  for (const part of parts)
    for (const code of new Set(part.remarks.map(([code]) => code))) counts.set(code, (counts.get(code) ?? 0) + 1);
  for (const [code, number] of sorted([...counts], ([, number]) => number, -1))
    byId("remark").append(new Option(`${code} (${format(number)})`, code));
  byId("remark").onchange = ({ target }) => update({ remark: target.value });
  byId("search").oninput = ({ target }) => update({ words: target.value.toLowerCase().split(/\s+/) });
  for (const column of COLUMNS) {
    const button = column.key && element("button", "", column.title);
    if (button) button.onclick = () => update({ column, direction: view.column === column ? -view.direction : 1 });
    column.heading = byId("columns").appendChild(element("th", column.style, button || column.title));
  }
  for (const button of document.querySelectorAll(".previous, .next"))
    button.onclick = () => {
      view.page += button.matches(".next") ? 1 : -1;
      showPage();
      byId("search").scrollIntoView({ block: "nearest" });
    };
}

showTotals();
showOutcomes();
showControls();
update({});
