// Turns a picture from thumbnail.c into SVG: the section, and under it a bar that stands for the
// part's length, if it is cut across or a piece stands.
"use strict";

// None is near the colours of bridges and of support.
const PIECE_COLOURS = ["#9cc3e6", "#f5c98a", "#a8d8b0", "#f0e08a", "#8fd3d0", "#d4b49c", "#c3cad4", "#c9dd8e"];
const SQUARE = 240;
const BAR = { left: 10, top: 248, width: 220, height: 48, slant: 16 };
let clipsMade = 0;

/**
 * Later pieces get deeper hues from orange to blue, in golden steps, which never repeat.
 * @type {(index: number) => string}
 */
const pieceColour = (index) =>
  PIECE_COLOURS[index] ?? `hsl(${Math.round(30 + 190 * ((index * 0.618034) % 1))}, 55%, ${[48, 60, 40][index % 3]}%)`;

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
function laneOf({ lane: [left, right, top, bottom], stands, scarfs = [0, 0] }, index) {
  const [x, width] = [BAR.left + left * BAR.width, Math.max(0, right - left) * BAR.width];
  const [y, height] = [BAR.top + top * BAR.height, (bottom - top) * BAR.height];
  const size = Math.min(1, width / 40);
  const [start, end] = scarfs.map((isScarf) => isScarf * BAR.slant);
  const corners = [x + start, y, x + width + end, y, x + width - end, y + height, x - start, y + height];
  return [
    drawn("polygon", { class: "lane", points: corners.join(), fill: pieceColour(index) }),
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
