// What the scripts of every page use.
"use strict";

const WHOLE_NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL_NUMBER = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
/** Puts B9 before B10. */
const naturally = new Intl.Collator("en", { numeric: true }).compare;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
/** @type {(id: string) => HTMLInputElement} Or any other control. */
const control = (id) => /** @type {HTMLInputElement} */ (byId(id));
/** @type {(number: number) => string} */
const format = (number) => (number < 100 ? SMALL_NUMBER : WHOLE_NUMBER).format(number);
/** @type {(number: number, noun: string) => string} */
const count = (number, noun) => `${format(number)} ${noun}${number === 1 ? "" : "s"}`;
/** @type {<T>(items: T[], value: (item: T) => number | boolean) => number} */
const sum = (items, value) => items.reduce((total, item) => total + Number(value(item)), 0);
/** @type {(path: string) => string} */
const baseName = (path) => path.slice(path.lastIndexOf("/") + 1);
/** @type {(grams: number) => string} */
const formatGrams = (grams) => `${grams < 9.95 ? Math.max(0.1, grams).toFixed(1) : WHOLE_NUMBER.format(grams)} g`;

/**
 * One decimal is all that a ratio of strengths deserves. It is rounded down, as tc_rounded_ratio() does.
 * @type {(ratio: number) => string}
 */
function formatRatio(ratio) {
  const tenths = Math.floor(10 * ratio + 0.05);
  return tenths > 0 ? (tenths / 10).toFixed(1) : "< 0.1";
}

/** @type {(minutes: number) => string} */
function formatMinutes(minutes) {
  const whole = Math.max(1, Math.ceil(minutes));
  return whole < 60 ? `${whole} min` : `${format(Math.floor(whole / 60))} h ${whole % 60} min`;
}

/**
 * Strings among the children become text, never markup. Empty ones are left out.
 * @type {(parent: Element, ...children: Child[]) => void}
 */
const fill = (parent, ...children) => parent.replaceChildren(...children.flatMap((child) => child || []));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...Child} children
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  fill(node, ...children);
  return node;
}

/** @type {(text: Child) => Child} */
const small = (text) => text && element("small", "", text);
/** @type {(className: string, onclick: () => void, ...children: Child[]) => HTMLButtonElement} */
const button = (className, onclick, ...children) =>
  Object.assign(element("button", className, ...children), { type: "button", onclick });

/**
 * A cell that carries its column's title, for a phone, where a row is a card.
 * @type {(title: string, className: string, ...children: Child[]) => HTMLElement}
 */
function cell(title, className, ...children) {
  const node = element("td", className, ...children);
  if (title) node.dataset.title = title;
  return node;
}

/**
 * Keeps `value` with this entry of the browser's history, so that Back finds the page as it was left.
 * @type {(key: string, value: unknown) => void}
 */
function keepInHistory(key, value) {
  try {
    history.replaceState({ ...history.state, [key]: value }, "");
  } catch {
    // Safari allows only so many changes a minute.
  }
}
