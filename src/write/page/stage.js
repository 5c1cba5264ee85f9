// The view of sheet.html with its controls: the part, its pieces, each plate and each step of gluing.
"use strict";

/**
 * @typedef {{caption: string, scene: () => Scene}} Slide
 * @typedef {"Part" | "Pieces" | "Plates" | "Gluing"} Tab
 */

/** @type {Record<string, string>} */
const JOINTS = { seam: " along the seam", butt: " end to end", scarf: " at the scarf", lap: " at the lap" };

/** @type {(pins: Pins) => string} */
const pinNoun = ({ section }) => (section === "round" ? "dowel" : "pin");

/** @type {(plan: PlanOption, joint: Joint) => string} */
function describeStep({ cuts, pins }, { cut, pieces: sides }) {
  const joins = (/** @type {string[]} */ names) => sides.every((side) => names.some((name) => side.includes(name)));
  const number = pins ? sum(pins.sites, ({ pieces }) => joins(pieces)) : 0;
  const [first, second] = sides
    .map((side) => {
      const names = [...side].sort(naturally);
      return names.length > 4
        ? `${names[0]}\u2026${names[names.length - 1]} (${names.length} pieces)`
        : names.join("+");
    })
    .sort(naturally);
  const aligned = pins && number ? `, with ${count(number, pinNoun(pins))}` : "";
  const { joint, slope } = cuts[cut];
  const where = (JOINTS[joint ?? ""] ?? "") + (slope ? ` of 1 in ${Number(slope.toFixed(1))}` : "");
  return `Glue ${first} to ${second}${where}${aligned}.`;
}

/** @type {(result: Result, shapes: Shape[], keep: (scene: Scene) => Scene) => Slide[]} */
function plateSlides(result, shapes, keep) {
  const plates = printsOnPlates(result.plan, shapes);
  const list = (/** @type {Print[]} */ prints) => {
    const names = prints.map(({ shape }) => shape.name).sort(naturally);
    return [...new Set(names)].map((name) => {
      const copies = sum(names, (other) => other === name);
      return copies > 1 ? `${copies} \u00d7 ${name}` : name;
    });
  };
  const unplaced = shapes.filter(({ plate }) => !plate);
  return [
    ...plates.map((own, i) => ({ caption: `Plate ${i + 1} of ${plates.length}: ${list(own).join(", ")}`, own })),
    ...unplaced.map((shape) => ({ caption: `${shape.name} fits no plate`, own: [inPlace(shape)] })),
  ].map(({ caption, own }) => {
    /** @type {Scene | undefined} */
    let made;
    return { caption, scene: () => (made = made ?? keep(plateScene(result, own))) };
  });
}

/** There is one on a page. */
class Stage {
  /** @param {Result} result @param {Shape[]} shapes */
  constructor(result, shapes) {
    this.viewer = new Viewer(byId("view"));
    /** @type {{tab: Tab, index: number}} */
    this.place = { tab: "Pieces", index: 0, ...(history.state ?? {}).stage };
    /** While it is, a new plan moves neither the camera nor the part. */
    this.isSteady = false;
    /** Called whenever another slide or plan is shown. */
    this.onShow = () => {};
    /** @type {Object3D[]} */
    this.roots = [];
    this.assembly = new Assembly(result, shapes, layDown(result));
    this.slides = this.slidesOf(shapes);
    for (const tab of /** @type {Tab[]} */ (Object.keys(this.slides)))
      byId("tabs").append(
        Object.assign(
          button("", () => this.go(tab, 0), tab),
          { id: `tab-${tab}` },
        ),
      );
    byId("back").onclick = () => this.go(this.place.tab, this.place.index - 1);
    byId("forth").onclick = () => this.go(this.place.tab, this.place.index + 1);
    byId("apart").oninput = () => this.show(this.viewer.direction());
    byId("refit").onclick = () => this.show();
    byId("flip").onclick = () => this.show(this.viewer.direction().multiply(vector([1, 1, -1])));
    addEventListener("beforeprint", () => this.print());
    matchMedia("print").addEventListener("change", ({ matches }) => matches && this.print());
    this.show();
  }

  /** @param {Shape[]} shapes @returns {Record<Tab, Slide[]>} */
  slidesOf(shapes) {
    const { assembly } = this;
    const { plan } = assembly.result;
    const keep = (/** @type {Scene} */ scene) => (this.roots.push(scene.root), scene);
    const apart = () => assembly.arrange(Number(control("apart").value));
    this.roots.push(assembly.root);
    return {
      Part: [{ caption: "The finished part", scene: () => assembly.arrange(0) }],
      Pieces: plan.pieces.length > 1 ? [{ caption: count(plan.pieces.length, "piece"), scene: apart }] : [],
      Plates: plateSlides(assembly.result, shapes, keep),
      Gluing: plan.gluing.map((joint, i) => ({
        caption: `Step ${i + 1} of ${plan.gluing.length}: ${describeStep(plan, joint)}`,
        scene: () => assembly.arrange(1, joint),
      })),
    };
  }

  /** @param {Result} result @param {Shape[]} shapes */
  replace(result, shapes) {
    const old = this.roots.splice(0);
    this.assembly = new Assembly(result, shapes, this.isSteady ? this.assembly.root.quaternion : layDown(result));
    this.slides = this.slidesOf(shapes);
    this.show(this.isSteady && this.shown().tab === "Part" ? null : undefined);
    for (const root of old) discard(root);
  }

  /** @returns {{tab: Tab, index: number}} The nearest to the wanted place that this plan has. */
  shown() {
    const tab = this.slides[this.place.tab].length ? this.place.tab : "Part";
    return { tab, index: THREE.Math.clamp(this.place.index, 0, this.slides[tab].length - 1) };
  }

  /** @param {Tab} tab @param {number} index */
  go(tab, index) {
    this.place = { tab, index: THREE.Math.clamp(index, 0, this.slides[tab].length - 1) };
    keepInHistory("stage", this.place);
    this.show();
  }

  /** @param {Vector | null} [from] The direction to look from, or null to leave the camera. */
  show(from) {
    const { tab, index } = this.shown();
    const slides = this.slides[tab];
    const scene = slides[index].scene();
    this.viewer.show(scene);
    for (const [name, { length }] of Object.entries(this.slides))
      Object.assign(byId(`tab-${name}`), { hidden: !length, ariaPressed: String(name === tab) });
    for (const [i, step] of [...byId("steps").querySelectorAll("button")].entries())
      step.ariaPressed = String(tab === "Gluing" && i === index);
    byId("caption").textContent = slides[index].caption;
    Object.assign(byId("back"), { hidden: slides.length < 2, ariaDisabled: String(index === 0) });
    Object.assign(byId("forth"), { hidden: slides.length < 2, ariaDisabled: String(index === slides.length - 1) });
    byId("slider").hidden = tab !== "Pieces";
    byId("grid-key").hidden = tab !== "Plates";
    this.onShow();
    if (from !== null) this.viewer.fit(from ?? scene.from);
  }

  /** Draws every slide for the sheet that goes to the bench. */
  print() {
    const { Part, Pieces, Plates, Gluing } = this.slides;
    const figure = (/** @type {Slide} */ { caption, scene }, /** @type {number} */ width) =>
      element("figure", "", this.viewer.picture(scene(), width, 360), element("figcaption", "", caption));
    fill(byId("paper-part"), figure([...Pieces, ...Part][0], 1000));
    fill(byId("paper-plates"), ...Plates.map((slide) => figure(slide, 600)));
    fill(byId("paper-steps"), ...Gluing.map((slide) => figure(slide, 600)));
    this.show();
  }
}
