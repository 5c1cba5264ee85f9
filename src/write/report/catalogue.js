// Fills catalogue.html, for the report and for the app. Only one page of rows is in the document.
"use strict";

/**
 * @typedef {object} Column
 * @property {string} title
 * @property {string} style
 * @property {(part: Part) => number | string | undefined} [key] To sort by. Parts that have none come last.
 * @property {(part: Part) => (string | false | 0 | undefined)[]} [lines] A figure, and the small print under it.
 * @property {(part: Part, open?: (part: Part) => void) => Child[]} [nodes] In place of the lines, which are searched.
 *
 * @typedef {{outcome: string, search: string, remark: string, column: number, direction: number, page: number}} Filter
 */

const ROWS_ON_A_PAGE = 100;
/** @type {Record<string, string[]>} */
const OUTCOMES = {
  whole: ["Lying", "not cut lengthwise"],
  common_base: ["Cut, on the joint", "all rest on the cut face"],
  general: ["Cut, on other faces", "each on its own base"],
  upright: ["Upright", "whole or in lengths"],
  support: ["Needs support", "the notes say why"],
  oversize: ["Too large", "a piece fits no plate"],
  failed: ["Failed", "not read or not planned"],
};

/** @type {(part: Part) => string} */
const outcomeOf = (part) => (part.error ? "failed" : part.oversize ? "oversize" : part.free ? part.kind : "support");
/** @type {(part: Part) => string[][]} */
const remarksOf = (part) => (part.error ? [part.error] : (part.warnings ?? []));
/** @type {(lines: NonNullable<Column["lines"]>) => Column["lines"]} */
const planned = (lines) => (part) => (part.error ? [] : lines(part));
/** @type {(name: string) => string} */
const titleOf = (name) => (Object.keys(OUTCOMES).includes(name) ? OUTCOMES[name][0] : name);

/** @type {(part: Part) => Child[]} */
function pictureCell({ picture }) {
  if (!picture) return [];
  const svg = thumbnail(picture);
  svg.onclick = () => svg.classList.toggle("large");
  return [svg];
}

/** @type {NonNullable<Column["nodes"]>} */
function fileCell(part, open) {
  const { file, body, folder, link } = part;
  const name = element("bdi", "", baseName(file));
  return [
    small(file.slice(0, file.lastIndexOf("/") + 1)),
    open
      ? button("plain", () => open(part), name)
      : link
        ? Object.assign(element("a", "", name), { href: link })
        : name,
    small(body && `body ${body}`),
    small(folder && `exported to ${folder}`),
  ];
}

/** @type {(part: Part) => string[]} */
function kindLines(part) {
  const title = titleOf(outcomeOf(part));
  if (part.error) return [title];
  const details = [titleOf(part.kind) !== title && titleOf(part.kind).toLowerCase(), count(part.pieces, "piece")];
  if (part.plates > 1) details.push(count(part.plates, "plate"));
  return [title, details.filter(Boolean).join(", ")];
}

/** @type {(part: Part) => string} */
function verdict({ diagnosis, free, least, limited }) {
  if (!diagnosis) return "";
  if (limited) return "Too thin a wall or base to lie support-free.";
  if (least === undefined) return free ? "No way to lie support-free was found." : "Why it needs support";
  return `${free ? "Would lie" : "Would be"} support-free with ${format(least)}\u00b0 allowed.`;
}

/**
 * An error in full. For a plan, one line that opens to the whole diagnosis and the warnings.
 * @type {(part: Part) => Child[]}
 */
function notesCell(part) {
  const [{ file, diagnosis }, remarks] = [part, remarksOf(part)];
  const unnamed = (/** @type {string} */ text) => (text.startsWith(`${file}: `) ? text.slice(file.length + 2) : text);
  const tag = (/** @type {string[]} */ [code]) => element("code", "", code);
  const lines = remarks.map((remark) => element("p", "", tag(remark), unnamed(remark[1])));
  if (part.error || (!diagnosis && !remarks.length)) return lines;
  const summary = element("summary", "", diagnosis && `${verdict(part)} `, ...remarks.map(tag));
  return [element("details", "", summary, diagnosis && element("p", "", diagnosis), ...lines)];
}

/** @type {Column[]} */
const COLUMNS = [
  { title: "Section", style: "thumb", nodes: pictureCell },
  {
    title: "File",
    style: "title",
    key: ({ file }) => file,
    lines: ({ file, body }) => [file, body && `body ${body}`],
    nodes: fileCell,
  },
  { title: "Plan", style: "kind", key: (part) => Object.keys(OUTCOMES).indexOf(outcomeOf(part)), lines: kindLines },
  {
    title: "Length",
    style: "number",
    key: ({ length }) => length,
    lines: planned(({ length, shape }) => [`${format(length)} mm`, shape]),
  },
  {
    title: "Support",
    style: "number",
    key: ({ free, support }) => (free ? -1 : support),
    lines: planned((part) => [
      part.free ? "none" : `${format(part.support)} mm\u00b3`,
      `${format(part.overhang)}\u00b0 overhang`,
    ]),
  },
  {
    title: "Strength",
    style: "number",
    key: ({ strength }) => strength,
    lines: ({ strength, load }) => (strength === undefined ? [] : [formatRatio(strength), load]),
  },
  {
    title: "Filament",
    style: "number",
    key: ({ grams }) => grams,
    lines: ({ grams }) => [grams !== undefined && formatGrams(grams)],
  },
  {
    title: "Time",
    style: "number",
    key: ({ minutes }) => minutes,
    lines: ({ minutes }) => [minutes !== undefined && formatMinutes(minutes)],
  },
  {
    title: "Layers",
    style: "number",
    key: ({ layers }) => layers,
    lines: planned(({ layers, standing }) => [format(layers), `${format(standing)} standing`]),
  },
  {
    title: "Notes",
    style: "remarks",
    key: (part) => remarksOf(part).length + (part.diagnosis ? 1 : 0),
    lines: (part) => [verdict(part), part.diagnosis, ...remarksOf(part).flat()],
    nodes: notesCell,
  },
];

/**
 * Every word has to be shown in the row. A number and a noun that it counts, as in "2 pieces", go together.
 * @type {(search: string) => (text: string) => boolean}
 */
function matcherOf(search) {
  const terms = search.toLowerCase().match(/\d+ (?:piece|plate)\S*|needs support|\S+/g) ?? [];
  return (text) => terms.every((term) => text.includes(/^\d+ /.test(term) ? ` ${term.replace(/s$/, "")}` : term));
}

/** @type {(parts: Part[], key: NonNullable<Column["key"]>, direction: number) => Part[]} */
function sorted(parts, key, direction) {
  /** @type {(a: number | string | undefined, b: number | string | undefined) => number} */
  const compare = (a, b) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
    return direction * (typeof a === "string" ? naturally(a, String(b)) : a - Number(b));
  };
  return parts
    .map((part) => ({ part, by: key(part) }))
    .sort((a, b) => compare(a.by, b.by))
    .map(({ part }) => part);
}

/** @type {(parts: Part[]) => string} */
function totalsOf(parts) {
  const plans = parts.filter((part) => !part.error);
  const lying = plans.filter((part) => part.free && !part.oversize && part.kind !== "upright");
  const estimated = plans.filter(({ grams }) => grams !== undefined);
  const ratios = plans.flatMap(({ strength }) => strength ?? []);
  const support = sum(plans, (part) => part.support);
  const profiles = new Set(plans.map((part) => `${part.profile} at ${part.allowed}\u00b0`));
  return [
    estimated.length &&
      `${estimated.length < plans.length ? `For the ${format(estimated.length)} with an estimate` : "In all"}: ` +
        `${formatGrams(sum(estimated, ({ grams }) => grams ?? 0))} and ` +
        `${formatMinutes(sum(estimated, ({ minutes }) => minutes ?? 0))} of printing.`,
    ratios.length && `The least strength is ${formatRatio(ratios.reduce((a, b) => Math.min(a, b)))}.`,
    lying.length &&
      `Lying down: ${format(lying.length)}, in ${count(
        sum(lying, (part) => part.layers),
        "layer",
      )} ` + `against ${format(sum(lying, (part) => part.standing))} standing.`,
    support && `Support: ${format(support / 1000)} cm\u00b3.`,
    profiles.size && `Profile${profiles.size > 1 ? "s" : ""}: ${[...profiles].join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** There is one on a page. Its controls are set from its filter, so the two always agree. */
class Catalogue {
  /** @param {(part: Part) => void} [open] Shows a part's plan, where no link does. */
  constructor(open) {
    this.open = open;
    /** @type {Part[]} */
    this.parts = [];
    /** @type {WeakMap<Part, string>} The words of each row. */
    this.texts = new WeakMap();
    /** @type {Filter} */
    this.filter = {
      outcome: "",
      search: "",
      remark: "",
      column: 1,
      direction: 1,
      page: 0,
      ...(history.state ?? {}).filter,
    };
    byId("search").oninput = () => this.update({ search: control("search").value });
    byId("remark").onchange = () => this.update({ remark: control("remark").value });
    byId("order").onchange = () => {
      const [column, direction] = control("order").value.split(" ").map(Number);
      this.update({ column, direction });
    };
    for (const [column, { title, style, key }] of COLUMNS.entries()) {
      const sort = () => this.update({ column, direction: this.filter.column === column ? -this.filter.direction : 1 });
      byId("columns").append(element("th", style, key ? button("plain", sort, title) : title));
      if (key)
        byId("order").append(
          new Option(`${title} \u2191`, `${column} 1`),
          new Option(`${title} \u2193`, `${column} -1`),
        );
    }
    for (const [outcome, [title, meaning]] of Object.entries(OUTCOMES)) {
      const choose = () => this.update({ outcome: this.filter.outcome === outcome ? "" : outcome });
      byId("outcomes").append(button(outcome, choose, element("b", ""), title, small(meaning)));
    }
    for (const turner of this.turners())
      turner.onclick = () => {
        this.update({ page: this.filter.page + (turner.matches(".next") ? 1 : -1) });
        byId("search").scrollIntoView({ block: "nearest" });
      };
    addEventListener("beforeprint", () => this.showRows(Infinity));
    addEventListener("afterprint", () => this.showRows(ROWS_ON_A_PAGE));
  }

  /** @returns {HTMLButtonElement[]} */
  turners() {
    return [...document.querySelectorAll("button")].filter((node) => node.matches(".previous, .next"));
  }

  /** @param {Part[]} parts */
  show(parts) {
    this.parts = parts;
    const printable = sum(parts, (part) => !part.error && part.free && !part.oversize);
    byId("tally").textContent = `${format(printable)} of ${count(parts.length, "part")} can be printed with no support`;
    byId("totals").textContent = totalsOf(parts);
    fill(byId("shares"));
    for (const node of byId("outcomes").querySelectorAll("button")) {
      const number = sum(parts, (part) => outcomeOf(part) === node.className);
      fill(node.children[0], format(number));
      node.hidden = number === 0;
      if (number > 0) byId("shares").appendChild(element("div", node.className)).style.flexGrow = String(number);
    }
    /** @type {Map<string, number>} */
    const counts = new Map();
    for (const part of parts)
      for (const code of new Set(remarksOf(part).map(([code]) => code))) counts.set(code, (counts.get(code) ?? 0) + 1);
    const codes = [...counts]
      .sort((a, b) => b[1] - a[1])
      .map(([code, n]) => new Option(`${code} (${format(n)})`, code));
    fill(byId("remark"), new Option("Any notes", ""), ...codes);
    const { outcome, remark, page } = this.filter;
    const isThere = parts.some((part) => outcomeOf(part) === outcome);
    this.update({ page, outcome: isThere ? outcome : "", remark: counts.has(remark) ? remark : "" });
  }

  /** @param {Part} part @returns {string} */
  textOf(part) {
    const words = () => COLUMNS.flatMap(({ lines }) => (lines ? lines(part) : [])).filter(Boolean);
    const text = this.texts.get(part) ?? [part.kind, ...words()].join("\n ").toLowerCase();
    this.texts.set(part, text);
    return text;
  }

  /** @param {Partial<Filter>} change */
  update(change) {
    const { outcome, search, remark, column, direction } = Object.assign(this.filter, { page: 0 }, change);
    keepInHistory("filter", this.filter);
    for (const [id, value] of Object.entries({ search, remark, order: `${column} ${direction}` }))
      if (control(id).value !== value) control(id).value = value;
    for (const [i, heading] of [...byId("columns").children].entries())
      heading.ariaSort = i !== column ? null : direction > 0 ? "ascending" : "descending";
    for (const node of byId("outcomes").children) node.ariaPressed = String(node.className === outcome);
    this.showRows(ROWS_ON_A_PAGE);
  }

  /** @param {number} most */
  showRows(most) {
    const { outcome, search, remark, column, direction, page } = this.filter;
    const matches = matcherOf(search);
    const kept = this.parts.filter(
      (part) =>
        (!outcome || outcomeOf(part) === outcome) &&
        (!remark || remarksOf(part).some(([code]) => code === remark)) &&
        (!search || matches(this.textOf(part))),
    );
    const first = page * most < kept.length ? page * most : 0;
    const shown = sorted(kept, COLUMNS[column].key ?? (() => 0), direction).slice(first, first + most);
    const cells = (/** @type {Part} */ part) =>
      COLUMNS.map(({ title, style, lines = () => [], nodes }) => {
        const content = nodes ? nodes(part, this.open) : lines(part).map((line, i) => (i ? small(line) : line));
        return cell(style === "number" ? title : "", style, ...content);
      });
    fill(byId("rows"), ...shown.map((part) => element("tr", outcomeOf(part), ...cells(part))));
    const range = `${format(first + 1)} to ${format(first + shown.length)} of ${format(kept.length)}`;
    byId("range").textContent = shown.length ? range : "No part matches";
    for (const turner of this.turners()) {
      turner.hidden = kept.length <= most;
      turner.disabled = turner.matches(".next") ? first + most >= kept.length : first === 0;
    }
  }
}
