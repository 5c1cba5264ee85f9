// Turns a picture from thumbnail.c into SVG: the section, and under it a bar that stands for the
// part's length, if it is cut across or a piece stands.
/* exported thumbnail, pieceColour */
"use strict";

/**
 * @typedef {object} Thumbnail
 * @property {string} section The path of the rings.
 * @property {string} [blocking] The path of the edges that need support.
 * @property {ThumbnailPiece[]} pieces
 *
 * @typedef {object} ThumbnailPiece
 * @property {string} [cell] A path round its share of the section, if the section runs through it.
 * @property {number[]} [up] If it also lies: its middle, and the direction that is up on the printer.
 * @property {number} stands 1 if the axis points up on the printer, -1 if it points down, and 0 if it lies.
 * @property {number[]} lane Its left, right, top and bottom in the bar, from 0 to 1.
 */

// None is near the colours of bridges and of support.
const PIECE_COLOURS = ["#9cc3e6", "#f5c98a", "#a8d8b0", "#f0e08a", "#8fd3d0", "#d4b49c", "#c3cad4", "#c9dd8e"];
const SQUARE = 240;
const BAR = { left: 10, top: 248, width: 220, height: 48 };
let clipsMade = 0;

/** @type {function(number): string} */
const pieceColour = (index) => PIECE_COLOURS[index % PIECE_COLOURS.length];

/**
 * @param {string} tag
 * @param {Object<string, string | number>} attributes
 * @param {...SVGElement} children
 * @returns {SVGElement}
 */
function drawn(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @param {number[]} ray The arrow's middle and its direction.
 * @returns {SVGElement[]}
 */
function arrow([x, y, dx, dy]) {
  const transform = `matrix(${dx} ${dy} ${-dy} ${dx} ${x} ${y})`;
  return ["halo", "arrow"].map((name) => drawn("path", { class: name, d: "M-16 0H16M6-9L16 0L6 9", transform }));
}

/**
 * @param {Thumbnail} picture
 * @returns {SVGElement}
 */
function sectionOf({ section, blocking, pieces }) {
  const svg = drawn("svg", { width: SQUARE, height: SQUARE });
  for (const [index, { cell }] of pieces.entries()) {
    if (!cell) continue;
    const id = `cell-${clipsMade++}`;
    svg.append(
      drawn("clipPath", { id }, drawn("path", { d: cell })),
      drawn("path", { class: "section", d: section, fill: pieceColour(index), "clip-path": `url(#${id})` }),
    );
  }
  const cells = pieces.filter(({ cell }) => cell).map(({ cell }) => cell);
  if (cells.length > 1) svg.append(drawn("path", { class: "cut", d: cells.join("") }));
  if (blocking) svg.append(drawn("path", { class: "blocking", d: blocking }));
  svg.append(...pieces.flatMap(({ up }) => (up ? arrow(up) : [])));
  return svg;
}

/**
 * @param {ThumbnailPiece} piece
 * @param {number} index
 * @returns {SVGElement[]}
 */
function laneOf({ lane: [left, right, top, bottom], stands }, index) {
  const [x, width] = [BAR.left + left * BAR.width, Math.max(0, right - left) * BAR.width];
  const [y, height] = [BAR.top + top * BAR.height, (bottom - top) * BAR.height];
  const size = Math.min(1, width / 40);
  return [
    drawn("rect", { class: "lane", x, y, width, height, fill: pieceColour(index) }),
    ...(stands ? arrow([x + width / 2, y + height / 2, stands * size, 0]) : []),
  ];
}

/**
 * @param {Thumbnail} picture
 * @returns {SVGElement}
 */
function thumbnail(picture) {
  const hasBar = picture.pieces.some(({ cell, stands }) => !cell || stands);
  const viewBox = `0 0 ${SQUARE} ${hasBar ? BAR.top + BAR.height + 4 : SQUARE}`;
  const attributes = { class: "thumbnail", viewBox, role: "img", "aria-label": "The section and the cuts" };
  return drawn("svg", attributes, sectionOf(picture), ...(hasBar ? picture.pieces.flatMap(laneOf) : []));
}
