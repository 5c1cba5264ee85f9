// Fills sheet.html with a plan, for plan.html and for the app.
"use strict";

/**
 * @typedef {object} Abilities What the page that holds the sheet can do.
 * @property {boolean} [hasFiles] Whether the kit's files lie beside it.
 * @property {(index: number) => void} [pick] Makes a row of the table of options the plan.
 * @property {(remedy: Remedy) => void} [apply]
 */

const LIST = new Intl.ListFormat("en-GB");
/** @type {Record<string, string>} */
const WEAK_PLACES = { layers: "between layers", joint: "at a joint", flat: "at the flat" };
/** @type {Record<string, string>} */
const WINS = { support: "least support", strength: "strongest", time: "quickest" };

/** @type {(word: string) => string} As a shell needs it. */
const quoted = (word) => (/^[\w.,:=/+@%-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
/** @type {(message: string) => string} The library writes for terminals. */
const typeset = (message) => message.replace(/\b([cm]m)2\b/g, "$1\u00b2").replace(/\b([cm]m)3\b/g, "$1\u00b3");
/** @type {(text: string) => string} */
const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);
/** @type {(words: string[]) => Child} */
const flagsOf = (words) => words.length > 0 && element("code", "", words.map(quoted).join(" "));

/**
 * What they print in mid-air, at the most, or "" if there is nothing.
 * @type {(pieces: Piece[]) => string}
 */
function spans(pieces) {
  const largest = (/** @type {string} */ what) => Math.max(...pieces.map((piece) => piece.unsupported[`${what}_mm`]));
  const used = ["bridge", "bore", "ledge"].filter((what) => largest(what) > 0);
  return used.length
    ? `relies on ${LIST.format(used.map((what) => `a ${what} of ${format(largest(what))}\u00a0mm`))}`
    : "";
}

/** @type {(pieces: Piece[]) => HTMLElement} */
function supportCell(pieces) {
  const [isFree, volume] = [pieces.every((piece) => piece.support_free), sum(pieces, (p) => p.support_volume_mm3)];
  const amount = volume >= 1000 ? `${format(volume / 1000)} cm\u00b3` : `${format(volume)} mm\u00b3`;
  const verdict = element(
    "b",
    isFree ? "free" : "needy",
    isFree ? "None" : volume > 0 ? amount : pieces.some((piece) => piece.obstacle) ? "A little" : "Topples",
  );
  return cell("Support", "", verdict, small(spans(pieces)));
}

/**
 * The pieces, support, strength, filament and time of an option.
 * @type {(option: PlanOption, load: string) => HTMLElement[]}
 */
function optionCells({ pieces, strength, estimate }, load) {
  const { ratio, limited_by: limit } = strength[load];
  const [bar, handwork] = [element("span", "bar"), estimate.handwork_minutes];
  bar.style.setProperty("--share", String(ratio));
  const others = Object.keys(strength).flatMap((other) =>
    other === load ? [] : `${other} ${formatRatio(strength[other].ratio)}`,
  );
  const isOversize = pieces.some(({ plate }) => !plate);
  return [
    cell("Pieces", "number", String(pieces.length), isOversize && element("small", "needy", "too large")),
    supportCell(pieces),
    cell(
      "Strength",
      "strength",
      bar,
      formatRatio(ratio),
      limit && element("i", "", WEAK_PLACES[limit]),
      small(others.join(", ")),
    ),
    cell("Filament", "number", formatGrams(estimate.filament_g)),
    cell(
      "Time",
      "number",
      formatMinutes(estimate.print_minutes),
      small(handwork && `+ ${formatMinutes(handwork)} by hand`),
    ),
  ];
}

/** There is one on a page. */
class Sheet {
  /** @param {Abilities} abilities */
  constructor(abilities) {
    this.abilities = abilities;
    /** @type {Stage | undefined} */
    this.stage = undefined;
  }

  /** Shows all but the table of options. @param {PlanData} data */
  show(data) {
    const { result } = data;
    const { source, part, profile, plan } = result;
    byId("file").textContent = baseName(source.file) + (source.body ? `, body ${source.body}` : "");
    byId("headline").textContent = data.headline;
    fill(
      byId("facts"),
      `${format(part.length_mm)} mm long, in ${count(plan.pieces.length, "piece")}. About `,
      `${formatGrams(plan.estimate.filament_g)} and ${formatMinutes(plan.estimate.print_minutes)}`,
      plan.copies && ` for each of ${plan.copies} copies`,
      `, with layers of ${profile.layer_height_mm} mm and the profile `,
      element("bdi", "", profile.name),
      ".",
    );
    fill(byId("warnings"), ...result.warnings.map(({ message }) => element("li", "", typeset(message))));
    this.showDiagnosis(result);
    this.showSteps(plan);
    this.showPieces(this.showViews(data));
  }

  /** @param {PlanData} data @returns {Stage} */
  showViews({ result, meshes }) {
    const triangles = sum(
      meshes.flatMap((mesh) => mesh.triangles),
      Number,
    );
    const shapes = meshes.map((mesh) => {
      const piece = result.plan.pieces.find(({ name }) => name === mesh.name);
      const axis = vector(result.part.axis).transformDirection(piece ? ontoBed(piece) : new THREE.Matrix4());
      return unpack(mesh, triangles, axis.toArray());
    });
    for (const [mark, id] of ["spanned-key", "supported-key"].entries())
      byId(id).hidden = !meshes.some((mesh) => mesh.triangles[mark + 1]);
    if (this.stage) this.stage.replace(result, shapes);
    return (this.stage = this.stage ?? new Stage(result, shapes));
  }

  /** It stands above the view if the plan needs support, and otherwise under the options. @param {Result} result */
  showDiagnosis({ diagnosis, plan, alternatives }) {
    const [box, { apply }] = [byId("diagnosis"), this.abilities];
    box.hidden = !diagnosis;
    if (!diagnosis) return;
    const { message, limit, remedies = [] } = diagnosis;
    const cause = message.replace(/ It needs none with .*/, ""); // the list says that better
    const titleOf = (/** @type {Remedy} */ remedy) => {
      const option = alternatives.find(({ flags }) => flags.join() === remedy.flags.join());
      return option ? `Take "${option.label}"` : remedy.message;
    };
    const offer = (/** @type {Remedy} */ remedy) =>
      apply ? [button("", () => apply(remedy), titleOf(remedy))] : [titleOf(remedy), " ", flagsOf(remedy.flags)];
    fill(
      box,
      element("p", "", typeset(cause), limit && !message.includes(limit) && ` ${limit}`),
      remedies.length && element("p", "", element("b", "", "These changes were tried, and need no support:")),
      remedies.length && element("ul", "remedies", ...remedies.map((remedy) => element("li", "", ...offer(remedy)))),
    );
    box.className = plan.support_free ? "aside" : "alarm";
    byId(plan.support_free ? "options-key" : "warnings").after(box);
  }

  /** @param {PlanData} data @param {number} picked The row of the plan that the rest of the sheet shows. */
  showOptions({ result, thumbnails }, picked) {
    const [{ pick }, { load }] = [this.abilities, result.profile];
    const hadFocus = byId("options").contains(document.activeElement);
    const rows = [result.plan, ...result.alternatives].map((option, index) => {
      const [picture, wins] = [thumbnails[index], option.wins.map((goal) => WINS[goal] ?? goal)];
      const label = capitalised(option.label);
      const name = pick ? button("plain", () => {}, label) : element("b", "", label);
      const row = element(
        "tr",
        index === picked ? "picked" : "",
        cell("", "thumb", picture && thumbnail(picture)),
        cell("", "title", name, small([index === picked && "this plan", ...wins].filter(Boolean).join(", "))),
        ...optionCells(option, load),
        cell("Flag", "flag", flagsOf(option.flags)),
      );
      if (pick) {
        name.ariaPressed = String(index === picked);
        row.onclick = () => pick(index);
      }
      return { row, name };
    });
    fill(byId("options"), ...rows.map(({ row }) => row));
    if (hadFocus) rows[picked].name.focus({ preventScroll: true });
    byId("reason").textContent = result.reason ?? "";
    byId("load").textContent = load;
  }

  /** @param {string} name */
  fileLink(name) {
    return this.abilities.hasFiles ? Object.assign(element("a", "", name), { href: name }) : name;
  }

  /** @param {Stage} stage */
  showPieces({ assembly }) {
    const { pins, pieces } = assembly.result.plan;
    const plateOf = (/** @type {number | null | undefined} */ plate) =>
      plate ? [`Plate ${plate}`, small(this.fileLink(`plate-${plate}.3mf`))] : [element("b", "needy", "Fits none")];
    const row = (/** @type {string} */ name, /** @type {string} */ colour, /** @type {Child[]} */ ...cells) => {
      const swatch = element("b", "swatch", name);
      swatch.style.setProperty("--hue", colour);
      return element(
        "tr",
        "",
        cell("", "title", swatch, name !== "dowels" && small(this.fileLink(`${name}.stl`))),
        ...cells,
      );
    };
    const rows = assembly.pieces.map(({ piece, extremes }) => {
      const [low, high] = extent(extremes, assembly.axis);
      const stands = Math.abs(vector(piece.build_direction).dot(assembly.axis)) > 0.5;
      return row(
        piece.name,
        pieceColour(pieces.indexOf(piece)),
        cell("Length", "number", `${format(high - low)} mm`),
        cell("Prints", "", stands ? "Standing" : "Lying", small(`${format(piece.height_mm)} mm high`)),
        cell("On", "", ...plateOf(piece.plate)),
        supportCell([piece]),
      );
    });
    if (pins)
      rows.push(
        row(
          `${pinNoun(pins)}s`,
          COLOURS.pin,
          cell("Length", "number", `${format(pins.length_mm)} mm`),
          cell("", "", count(pins.sites.length, pinNoun(pins)), small(`${format(pins.width_mm)} mm wide`)),
          cell("On", "", ...(pins.section === "round" ? ["To buy"] : plateOf(pins.plate))),
          cell("", ""),
        ),
      );
    fill(byId("pieces"), ...rows);
    fill(byId("advice-file"), this.fileLink("slicer-settings.txt"));
  }

  /** @param {PlanOption} plan */
  showSteps(plan) {
    const showStep = (/** @type {number} */ index) => {
      /** @type {Stage} */ (this.stage).go("Gluing", index);
      byId("stage").scrollIntoView({ block: "nearest" });
    };
    const steps = plan.gluing.map((joint, index) => button("plain", () => showStep(index), describeStep(plan, joint)));
    byId("gluing").hidden = steps.length === 0;
    fill(byId("steps"), ...steps.map((step) => element("li", "", step)));
  }
}
