// Fills the page of a plan. Without WebGL the drawing stays open in place of the two views.
/* global byId, count, element, format, small, sum, thumbnail, pieceColour, Viewer, unpack, Assembly, showPlate */
"use strict";

/** @type {{result: Result, thumbnails: Thumbnail[], meshes: PackedMesh[]}} */
const { result, thumbnails, meshes } = JSON.parse(byId("data").textContent);
const { plan } = result;

const TITLES = new Map([
  ["upright", "Standing"],
  ["whole", "Lying, not cut lengthwise"],
  ["common_base", "Halves on their cut face"],
  ["general", "Each piece on its own base"],
]);
const LIST = new Intl.ListFormat("en-GB");

/** @type {function(Piece): boolean} */
const stands = (piece) => Math.abs(sum([0, 1, 2], (k) => piece.build_direction[k] * result.part.axis[k])) > 0.5;

/**
 * @param {Piece[]} pieces
 * @returns {string} What they print in mid-air, at the most, or "" if there is nothing.
 */
function spans(pieces) {
  const largest = (what) => Math.max(...pieces.map(({ unsupported }) => unsupported[`${what}_mm`]));
  const used = ["bridge", "bore", "ledge"].filter((what) => largest(what) > 0);
  return used.length ? `relies on ${LIST.format(used.map((what) => `a ${what} of ${format(largest(what))} mm`))}` : "";
}

/** @type {function(number): string} */
const supportOf = (volume) => (volume > 0 ? `${format(volume)} mm\u00b3 of support` : "Needs support");

/** @returns {void} */
function showHeader() {
  const { source, part, profile, diagnosis, warnings } = result;
  const name = source.file.slice(source.file.lastIndexOf("/") + 1);
  document.title = `${name}: terracut plan`;
  byId("file").textContent = source.body ? `${name}, body ${source.body}` : name;
  byId("facts").append(
    `${format(part.length_mm)} mm long, in ${count(plan.pieces.length, "piece")}, with layers of `,
    `${profile.layer_height_mm} mm. The profile is `, element("bdi", "", profile.name), ".",
  );
  const notes = diagnosis && !plan.support_free ? [diagnosis, ...warnings] : warnings;
  if (diagnosis && plan.support_free) byId("options").before(element("p", "", diagnosis.message));
  byId("warnings").append(...notes.map(({ message }) => element("li", "", message)));
}

/**
 * @param {Piece} piece
 * @param {number} index
 * @returns {HTMLElement}
 */
function pieceRow(piece, index) {
  const name = element("b", "swatch", piece.name);
  name.style.setProperty("--hue", pieceColour(index));
  const isNeedy = meshes.some((mesh) => mesh.name === piece.name && mesh.needs_support);
  const plate = piece.plate ? `plate ${piece.plate}` : "fits no plate";
  const support = isNeedy ? supportOf(piece.support_volume_mm3) : "None";
  return element(
    "tr",
    "",
    element("td", "", name),
    element("td", "", stands(piece) ? "Standing" : "Lying", small(plate)),
    element("td", "number", `${format(piece.height_mm)} mm`, small(count(piece.layers, "layer"))),
    element("td", isNeedy ? "needy" : "", support, small(spans([piece]))),
  );
}

/** @returns {HTMLButtonElement[]} One for each step. */
function showGluing() {
  const sites = plan.pins ? plan.pins.sites : [];
  const buttons = plan.gluing.map(({ pieces: sides }) => {
    const pins = sum(sites, ({ pieces }) => sides.every((side) => pieces.some((name) => side.includes(name))));
    const [first, second] = sides.map((side) => side.join("+")).sort();
    const button = element("button", "", `Glue ${first} to ${second}${pins ? `, with ${count(pins, "pin")}` : ""}.`);
    return Object.assign(button, { disabled: true });
  });
  byId("gluing").hidden = byId("slider").hidden = buttons.length === 0;
  byId("steps").append(...buttons.map((button) => element("li", "", button)));
  if (plan.pins) {
    const [width, length] = [plan.pins.width_mm, plan.pins.length_mm].map(format);
    byId("pins").append(`Each pin is ${width} mm wide and ${length} mm long. Try each joint dry first.`);
  } else if (!result.warnings.some(({ code }) => code === "pins_omitted")) {
    byId("pins").append(element("code", "", "split --pins N"), " adds pins that align the pieces.");
  }
  return buttons;
}

/**
 * @param {Option} option
 * @param {number} index 0 for the plan.
 * @returns {HTMLElement}
 */
function optionCard({ kind, support_free: isFree, pieces }, index) {
  const layers = Math.max(...pieces.map((piece) => piece.layers));
  const support = supportOf(sum(pieces, (piece) => piece.support_volume_mm3));
  const words = element(
    "div",
    "",
    element("h3", "", TITLES.get(kind), index === 0 && " (this plan)"),
    element("p", isFree ? "free" : "needy", isFree ? "Support-free" : support, small(spans(pieces))),
    element("p", "", `${count(pieces.length, "piece")}, ${count(layers, "layer")} high`),
    pieces.some(({ plate }) => !plate) && element("p", "needy", "Too large for the printer"),
    element("p", "", element("code", "", `--kind ${kind}`)),
  );
  return element("article", "", thumbnails[index] && thumbnail(thumbnails[index]), words);
}

/**
 * @param {Assembly} assembly
 * @param {HTMLButtonElement[]} steps Each shows its joint alone, until it is pressed again.
 * @returns {void}
 */
function controlAssembly(assembly, steps) {
  let step;
  const arrange = () => assembly.arrange(Number(byId("apart").value), step);
  byId("apart").oninput = arrange;
  for (const [index, button] of steps.entries()) {
    button.disabled = false;
    button.onclick = () => {
      step = step === index ? undefined : index;
      for (const other of steps) other.ariaPressed = other === steps[step];
      arrange();
      byId("assembly").scrollIntoView({ block: "nearest" });
    };
  }
  if (steps.length > 1) byId("pins").append(" Press a step to see it alone.");
  arrange();
}

/**
 * @param {Viewer} viewer
 * @param {Shape[]} shapes
 * @returns {void}
 */
function controlPlates(viewer, shapes) {
  const numbers = [...new Set(shapes.map(({ plate }) => plate))].filter(Boolean).sort((a, b) => a - b);
  const on = (number) => shapes.filter(({ plate }) => plate === number);
  const plates = [
    ...numbers.map((number) => [`Plate ${number} of ${numbers.length}`, on(number)]),
    ...on(0).map((shape) => [`${shape.name} fits no plate`, [shape]]),
  ];
  const [choice, below] = [byId("plates"), byId("below")];
  const show = () => showPlate(viewer, result, plates[choice.selectedIndex][1], below.ariaPressed === "true");
  choice.append(...plates.map(([title]) => element("option", "", title)));
  choice.onchange = show;
  below.onclick = () => {
    below.ariaPressed = below.ariaPressed !== "true";
    show();
  };
  show();
}

/** @returns {Viewer[]} The assembly's and the plate's, or none if there is no WebGL. */
function openViewers() {
  try {
    return ["assembly", "plate"].map((id) => new Viewer(byId(id)));
  } catch {
    byId("flat").before(element("p", "key", "This browser has no WebGL, so there is no view in 3D."));
    return [];
  }
}

showHeader();
byId("pieces").append(...plan.pieces.map(pieceRow));
byId("options").append(...[plan, ...result.alternatives].map(optionCard));
const stepButtons = showGluing();
byId("words").hidden = false;

const viewers = openViewers();
if (viewers.length) {
  const triangles = sum(meshes.flatMap((mesh) => mesh.triangles), Number);
  const shapes = meshes.map((mesh) => unpack(mesh, triangles));
  byId("views").hidden = byId("flat").open = false;
  byId("words").after(byId("flat"));
  controlAssembly(new Assembly(viewers[0], result, new Map(shapes.map((shape) => [shape.name, shape]))), stepButtons);
  controlPlates(viewers[1], shapes);
}
