// The settings, as the words of a command. A control's `data-flag` has the words that its value ends.
"use strict";

const STORE = "terracut-settings";
/** What the profile fdm has, which needs no flag. */
const DEFAULTS = { material: "pla", load: "bending", goal: "support" };
const BED_KEYS = ["bed_width_mm", "bed_depth_mm", "max_height_mm"];

/**
 * A file's name, so that it is taken neither for a flag nor for a built-in profile.
 * @type {(name: string) => string}
 */
const asOperand = (name) => (/^-|^[^.]*$/.test(name) ? `./${name}` : name);
/** @type {(id: string) => HTMLInputElement[]} */
const controlsIn = (id) => /** @type {HTMLInputElement[]} */ ([...byId(id).querySelectorAll("[id]:is(input, select)")]);

/**
 * Leaves out the controls that are empty or hidden, or that repeat `implied`.
 * @type {(id: string, implied?: Record<string, unknown>) => string[]}
 */
function wordsOf(id, implied = {}) {
  return controlsIn(id).flatMap((node) => {
    const { flag } = node.dataset;
    if (!flag || node.closest("[hidden]")) return [];
    if (node.type === "checkbox") return node.checked ? flag.split(" ") : [];
    if (!node.value || node.value === implied[flag.slice(2)]) return [];
    const words = flag.split(" ");
    return flag.endsWith("=") ? [words[0], words[1] + node.value] : [flag, node.value];
  });
}

/** Those that hold for every part. They are remembered. */
class Settings {
  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
    /** @type {{files: NamedFile[], values: Record<string, unknown>} | undefined} From the user's slicer. */
    this.own = undefined;
    this.recall();
    this.arrange();
    byId("settings").onsubmit = () => false;
    byId("settings").onchange = ({ target }) => {
      if (target === byId("profile-input")) return;
      if (target === byId("printer")) this.followPrinter();
      this.changed();
    };
    byId("forget").onclick = () => {
      /** @type {HTMLFormElement} */ (byId("settings")).reset();
      this.own = undefined;
      this.changed();
    };
  }

  /** Takes what an earlier visit left. A browser may refuse to keep anything. */
  recall() {
    try {
      const { values, own, names } = JSON.parse(localStorage.getItem(STORE) ?? "");
      // A project may be too large to keep, so the profile that the files gave stands in for each, under its name.
      const standIn = (/** @type {string} */ name) => ({ name, blob: new Blob([JSON.stringify(own)]) });
      if (own) this.own = { values: own, files: names.map(standIn) };
      for (const node of controlsIn("settings").filter(({ id }) => id in values)) {
        node[node.type === "checkbox" ? "checked" : "value"] = /** @type {never} */ (values[node.id]);
        if (node instanceof HTMLSelectElement && node.selectedIndex < 0) node.selectedIndex = 0;
      }
    } catch {
      this.own = undefined;
    }
  }

  /** Remembers the settings, and tells of the change. */
  changed() {
    this.arrange();
    const kept = controlsIn("settings").filter(({ type }) => type !== "file");
    const values = Object.fromEntries(
      kept.map((node) => [node.id, node.type === "checkbox" ? node.checked : node.value]),
    );
    try {
      const own = this.own && { own: this.own.values, names: this.own.files.map(({ name }) => name) };
      localStorage.setItem(STORE, JSON.stringify({ values, ...own }));
    } catch {
      // They then last as long as the page.
    }
    this.onChange();
  }

  /** @returns {Record<string, unknown>} The values that the chosen printer's profile has. */
  implied() {
    const printer = control("printer").value;
    if (printer === "own" && this.own) return this.own.values;
    return printer === "resin" ? { ...DEFAULTS, material: "resin" } : DEFAULTS;
  }

  /** A printer may bring its material. */
  followPrinter() {
    const [material, printer] = [control("material"), control("printer").value];
    if (["own", "resin"].includes(printer) || ["", "resin"].includes(material.value))
      material.value = String(this.implied().material);
    if (!material.value) material.value = "";
  }

  /** Shows only the controls that apply. */
  arrange() {
    const printer = control("printer");
    if (printer.value === "own" && !this.own) printer.value = "fdm";
    Object.assign(byId("own-printer"), { hidden: !this.own, textContent: this.own ? this.own.values.name : "" });
    byId("own-material").hidden = printer.value !== "own";
    byId("bed").hidden = printer.value !== "typed";
    byId("pin-count").hidden = !control("fastener").value;
    byId("dowel-size").hidden = control("fastener").value !== "dowels";
    const chosen = ["printer", "material", "load-choice"].map((id) => byId(id).querySelector("option:checked"));
    byId("settings-summary").textContent = chosen.map((option) => option && option.textContent).join(" \u00b7 ");
  }

  /** @param {NamedFile[]} files @param {Record<string, unknown>} values Of the profile that they give. */
  adopt(files, values) {
    this.own = { files, values };
    control("printer").value = "own";
    this.followPrinter();
    this.changed();
  }

  /** @returns {NamedFile[]} */
  files() {
    return control("printer").value === "own" && this.own ? this.own.files : [];
  }

  /** @returns {string[]} */
  words() {
    const printer = control("printer").value;
    const sizes = printer.match(/^(\d+) (\d+) (\d+)/) ?? [];
    return [
      ...this.files().flatMap(({ name }) => ["--profile", asOperand(name)]),
      ...(printer === "resin" ? ["--profile", printer] : []),
      ...sizes.slice(1).flatMap((size, i) => ["--set", `${BED_KEYS[i]}=${size}`]),
      ...wordsOf("settings", this.implied()),
      ...control("further").value.split(/\s+/).filter(Boolean),
    ];
  }
}
