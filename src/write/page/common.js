// What the scripts of both pages use.
/* exported byId, format, count, sum, element, small, WHOLE_NUMBER */
"use strict";

/** @typedef {Node | string | false | undefined} Child */

const WHOLE_NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL_NUMBER = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** @type {function(string): HTMLElement} */
const byId = (id) => document.getElementById(id);
/** @type {function(number): string} */
const format = (number) => (number < 100 ? SMALL_NUMBER : WHOLE_NUMBER).format(number);
/** @type {function(number, string): string} */
const count = (number, noun) => `${format(number)} ${noun}${number === 1 ? "" : "s"}`;
/** @type {function(Array, function(*): (number | boolean)): number} */
const sum = (items, value) => items.reduce((total, item) => total + Number(value(item)), 0);

/**
 * Strings among the children become text, never markup. Empty ones are left out.
 * @param {string} tag
 * @param {string} className
 * @param {...Child} children
 * @returns {HTMLElement}
 */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children.filter(Boolean));
  return node;
}

/** @type {function(string | false | undefined): Child} */
const small = (text) => text && element("small", "", text);
