// The panel in which users make their own cuts and turn the pieces.
"use strict";

/**
 * It is replaced, never changed, so that undoing is going back to an earlier one.
 * @typedef {{planes: Plane[], ups: Record<string, string>}} Draft
 */

/** @type {Draft} */
const NO_DRAFT = { planes: [], ups: {} };
const MOST_PLANES = 7;

/** @type {(draft: Draft) => string[]} */
const draftWords = ({ planes, ups }) => [
  ...planes.flatMap((plane) => ["--cut", planeWord(plane)]),
  ...Object.entries(ups).flatMap(([name, up]) => ["--up", planes.length ? `${name}=${up}` : up]),
];

/** There is one on a page, once it has been opened. */
class Editor {
  /**
   * @param {Stage} stage
   * @param {Workpiece} workpiece
   * @param {(isMoving: boolean) => void} onChange
   */
  constructor(stage, workpiece, onChange) {
    this.stage = stage;
    this.workpiece = workpiece;
    this.onChange = onChange;
    this.draft = NO_DRAFT;
    /** Each draft that a finished change has left, the present one last. */
    this.drafts = [NO_DRAFT];
    this.chosen = 0;
    this.isOpen = false;
    this.isPicking = false;
    this.handles = new Handles(this, stage);
    stage.onShow = () => this.handles.draw();
    this.listen();
  }

  /** Sets the panel's controls going. */
  listen() {
    byId("add-across").onclick = () => this.add(0);
    byId("add-along").onclick = () => this.add(90);
    byId("remove-cut").onclick = () =>
      this.change({ planes: this.draft.planes.filter((_, i) => i !== this.chosen), ups: {} });
    byId("undo").onclick = () => this.undo();
    byId("pick-face").onclick = () => this.setPicking(!this.isPicking);
    byId("plane-word").onchange = () => {
      const plane = this.workpiece.parse(control("plane-word").value);
      control("plane-word").setCustomValidity(plane ? "" : "Write z=40, or a point and a normal such as 0,0,40:0,1,1");
      if (!plane) return void control("plane-word").reportValidity();
      this.move(plane);
      return this.release();
    };
    for (const id of ["level", "tilt", "turn"]) {
      // A key's step would snap straight back.
      let isByKey = false;
      byId(id).onkeydown = () => (isByKey = true);
      byId(id).onpointerdown = () => (isByKey = false);
      byId(id).oninput = () => this.slide(id, Number(control(id).value), !isByKey && control("snap").checked);
      byId(id).onchange = () => this.release();
    }
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof HTMLInputElement && ["text", "number"].includes(event.target.type);
      if (this.isOpen && !isTyping && (event.ctrlKey || event.metaKey) && event.key === "z") this.undo();
    });
  }

  /** @param {boolean} isOpen */
  setOpen(isOpen) {
    this.isOpen = this.stage.isSteady = isOpen;
    byId("editor").hidden = !isOpen;
    byId("edit").ariaExpanded = String(isOpen);
    this.setPicking(false);
  }

  /** @param {boolean} isPicking */
  setPicking(isPicking) {
    this.isPicking = isPicking;
    byId("pick-face").ariaPressed = String(isPicking);
    byId("pick-hint").hidden = !isPicking;
    byId("view").classList.toggle("picking", isPicking);
    if (this.isOpen) this.stage.go(isPicking && this.stage.slides.Pieces.length ? "Pieces" : "Part", 0);
    this.show();
  }

  /** Forgets the draft and its past. */
  reset() {
    [this.draft, this.drafts] = [NO_DRAFT, [NO_DRAFT]];
    this.setOpen(false);
  }

  /** @param {{altKey: boolean}} event @returns {boolean} */
  snaps({ altKey }) {
    return control("snap").checked && !altKey;
  }

  /** @param {number} index */
  choose(index) {
    this.chosen = index;
    this.show();
  }

  /** A new plane goes into the middle of the longest stretch, or at right angles to the last. @param {number} tilt */
  add(tilt) {
    const {
      workpiece,
      draft: { planes },
    } = this;
    const alike = planes.filter(({ normal }) => Math.abs(workpiece.tiltOf(normal) - tilt) < 1);
    const ends = extent(workpiece.extremes, workpiece.axis);
    const levels = [...ends, ...alike.map(({ point }) => point.dot(workpiece.axis))].sort((a, b) => a - b);
    const [from, to] = levels
      .slice(1)
      .map((level, i) => [levels[i], level])
      .sort((a, b) => b[1] - b[0] - (a[1] - a[0]))[0];
    const turn = tilt ? [0, 90, 45, 135, 22, 68, 112][alike.length] : 0;
    const plane = { point: workpiece.middle, normal: workpiece.normalOf(tilt, turn), turn };
    this.chosen = planes.length;
    if (this.isPicking || this.stage.shown().tab !== "Part") this.setPicking(false);
    this.change({ planes: [...planes, tilt ? plane : workpiece.shifted(plane, (from + to) / 2, true)], ups: {} });
  }

  /** @param {string} id Of a slider. @param {number} value @param {boolean} snaps */
  slide(id, value, snaps) {
    const [{ workpiece }, plane] = [this, this.draft.planes[this.chosen]];
    if (this.stage.shown().tab !== "Part") this.setPicking(false);
    if (id === "level") this.move(workpiece.shifted(plane, value, snaps));
    if (id === "tilt") this.move(workpiece.tilted(plane, value, plane.turn, snaps));
    if (id === "turn") this.move(workpiece.tilted(plane, workpiece.tiltOf(plane.normal), value, snaps));
  }

  /** Puts the chosen plane elsewhere, in a change that goes on until release(). @param {Plane} plane */
  move(plane) {
    const before = draftWords(this.draft).join();
    this.draft = { ...this.draft, planes: this.draft.planes.map((other, i) => (i === this.chosen ? plane : other)) };
    this.show();
    if (draftWords(this.draft).join() !== before) this.onChange(true);
  }

  /** Ends a change. */
  release() {
    if (this.draft === this.drafts[this.drafts.length - 1]) return;
    this.drafts.push(this.draft);
    this.show();
    this.onChange(false);
  }

  /** @param {Draft} draft */
  change(draft) {
    this.draft = draft;
    this.release();
  }

  /** Takes the last change back. */
  undo() {
    if (this.drafts.length < 2) return;
    this.drafts.pop();
    this.change(/** @type {Draft} */ (this.drafts.pop()));
  }

  /** @param {string} name @param {string} up As --up takes it, or "" for the best way. */
  turnPiece(name, up) {
    const ups = Object.entries({ ...(this.draft.planes.length ? this.draft.ups : {}), [name]: up });
    this.change({ ...this.draft, ups: Object.fromEntries(ups.filter(([, word]) => word)) });
    if (!this.isPicking) return;
    this.setPicking(false);
    this.stage.go("Plates", 0);
  }

  /** Starts from the cuts of a plan, each of which then goes through the whole part. @param {Cut[]} cuts */
  copy(cuts) {
    const planes = cuts
      .filter(({ discard }) => !discard)
      .map((cut) => this.workpiece.planeThrough(vector(cut.point), vector(cut.normal)));
    const distinct = planes.filter(
      (plane, i) => planes.findIndex((other) => planeWord(other) === planeWord(plane)) === i,
    );
    this.change({ planes: distinct.slice(0, MOST_PLANES), ups: {} });
  }

  /** Sets the panel and the view from the draft. */
  show() {
    const {
      workpiece,
      draft: { planes },
    } = this;
    this.chosen = Math.max(0, Math.min(this.chosen, planes.length - 1));
    const [list, plane] = [byId("cuts"), planes[this.chosen]];
    if (list.children.length !== planes.length)
      fill(list, ...planes.map((_, i) => button("", () => this.choose(i), `Cut ${i + 1}`)));
    for (const [i, node] of [...list.children].entries()) node.ariaPressed = String(i === this.chosen);
    byId("plane").hidden = !plane;
    byId("no-cut").hidden = Boolean(plane);
    byId("undo").ariaDisabled = String(this.drafts.length < 2);
    control("add-across").disabled = control("add-along").disabled = planes.length >= MOST_PLANES;
    this.handles.draw();
    if (!plane) return;
    const [low, high] = extent(workpiece.extremes, plane.normal);
    const step = 10 ** Math.floor(Math.log10((high - low) / 100));
    Object.assign(byId("level"), { step, min: Math.floor(low / step) * step, max: Math.ceil(high / step) * step });
    const values = { level: plane.point.dot(plane.normal), tilt: workpiece.tiltOf(plane.normal), turn: plane.turn };
    for (const [id, value] of Object.entries(values)) {
      control(id).value = String(value);
      byId(`${id}-shown`).textContent =
        id === "level" ? `${Number(value.toFixed(2))} mm` : `${Math.round(value)}\u00b0`;
    }
    control("plane-word").value = planeWord(plane);
    control("plane-word").setCustomValidity("");
  }

  /** Offers a way up for each piece. @param {Piece[]} pieces */
  showPieces(pieces) {
    const focused = [...byId("ups").querySelectorAll("input")].findIndex((node) => node === document.activeElement);
    const names = this.draft.planes.length ? pieces : pieces.slice(0, 1);
    const inputs = names.map(({ name, build_direction: up }) => {
      const input = Object.assign(element("input", ""), {
        value: this.draft.ups[name] ?? "",
        placeholder: numbersOf(vector(up), 3),
      });
      input.setAttribute("list", "directions");
      input.onchange = () => this.turnPiece(name, input.value.replaceAll(" ", ""));
      return input;
    });
    const title = (/** @type {number} */ i) => (this.draft.planes.length ? names[i].name : "Part");
    fill(byId("ups"), ...inputs.map((input, i) => element("label", "row", element("span", "", title(i)), input)));
    if (inputs[focused]) inputs[focused].focus();
  }
}

/**
 * The user's plan beside our best. Either may be unknown.
 * @type {(yours: PlanOption | undefined, best: PlanOption | undefined, load: string) => void}
 */
function showComparison(yours, best, load) {
  const columns = [yours, best].map((option) => option && optionCells(option, load));
  const titles = ["Pieces", "Support", "Strength", "Filament", "Time"];
  const row = (/** @type {string} */ title, /** @type {number} */ i) =>
    element("tr", "", element("th", "", title), ...columns.map((cells) => (cells ? cells[i] : cell("", "", "\u2013"))));
  fill(byId("comparison"), ...titles.map(row));
}
