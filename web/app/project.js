// One part on the screen: the command that its settings make, and the plan that the command gives.
"use strict";

/** @type {Record<string, string>} */
const OTHER_UNITS = { in: "inches", cm: "centimetres", m: "metres" };

/** A part that is smaller in every direction was probably drawn in other units. */
const SMALLEST_LIKELY_MM = 8;

/** There is one on a page, which takes one part after another. */
class Project {
  /** @param {Settings} settings */
  constructor(settings) {
    this.settings = settings;
    this.engine = new Engine();
    /** Answers a cut while it moves, whatever the other is still busy with. */
    this.quickEngine = new Engine();
    this.sheet = new Sheet({ pick: (row) => this.pick(row), apply: (remedy) => this.apply(remedy) });
    /** @type {NamedFile | undefined} */
    this.part = undefined;
    this.partsOpened = 0;
    /** @type {NamedFile | undefined} A plan.json to follow. */
    this.saved = undefined;
    /** @type {Remedy[]} */
    this.remedies = [];
    /** @type {{data: PlanData, row: number} | undefined} The options, which stay put while rows are picked. */
    this.table = undefined;
    /** @type {PlanOption | undefined} Ours, under the present settings. */
    this.best = undefined;
    /** @type {Editor | undefined} */
    this.editor = undefined;
    this.faces = new ArrayBuffer(0);
    /** Counts the changes. An answer to an earlier one is stale. */
    this.version = 0;
    this.shownVersion = 0;
    /** @type {Child} Something that the part's file offers besides the part. */
    this.offer = undefined;
    byId("edit").onclick = () => this.toggleEditor();
    byId("copy-cuts").onclick = () => this.editor && this.editor.copy(this.shownPlan().cuts);
    byId("download").onclick = () => this.download();
    byId("reading").onsubmit = () => false;
    byId("workbench").append(byId("editor"));
    byId("toolbar").append(byId("edit"));
  }

  /** @returns {PlanOption} */
  shownPlan() {
    return /** @type {Stage} */ (this.sheet.stage).assembly.result.plan;
  }

  /** @param {NamedFile} part @param {NamedFile} [saved] */
  open(part, saved) {
    Object.assign(this, { part, saved, remedies: [], offer: undefined });
    this.partsOpened++;
    byId("file").textContent = part.name;
    document.title = `${part.name}: terracut`;
    if (this.sheet.stage) this.sheet.stage.place = { tab: "Pieces", index: 0 };
    this.reread();
  }

  /** Plans after a change to how the part is read, which leaves no cut where it was. */
  reread() {
    if (this.editor) this.editor.reset();
    this.showNoPlan("");
    this.replan();
  }

  /** @param {string} headline */
  showNoPlan(headline) {
    byId("headline").textContent = headline;
    fill(byId("facts"));
    byId("sheet").hidden = byId("download").hidden = byId("command-line").hidden = true;
  }

  /** @param {Job["task"]} task @returns {Job} */
  job(task) {
    const { part, saved, settings, table, editor } = this;
    const { name } = /** @type {NamedFile} */ (part);
    const reading = wordsOf("reading");
    const words = [
      asOperand(name),
      ...reading,
      ...settings.words(),
      ...(saved ? ["--follow", asOperand(saved.name)] : []),
      ...(editor ? draftWords(editor.draft) : []),
      ...this.remedies.flatMap(({ flags }) => flags),
      ...(table && table.row ? table.data.result.alternatives[table.row - 1].flags : []),
    ];
    const files = [...settings.files(), saved ?? [], part ?? []].flat();
    return { task, words, files, partKey: JSON.stringify([this.partsOpened, reading, control("further").value]) };
  }

  /** From now until the answer comes, what is shown is marked as out of date. @returns {number} */
  outdate() {
    byId("plan-screen").className = "stale";
    byId("plan-screen").ariaBusy = "true";
    control("download").disabled = true;
    this.showChanges();
    return ++this.version;
  }

  /** Drops the work in hand. */
  cancel() {
    this.engine.cancel();
    this.quickEngine.cancel();
    this.version++;
    byId("plan-screen").ariaBusy = null;
    showWork();
  }

  /** Plans after a change to the settings. */
  replan() {
    this.table = this.best = undefined;
    this.plan();
  }

  /** @param {number} row */
  pick(row) {
    if (!this.table || this.table.row === row) return;
    this.table.row = row;
    this.sheet.showOptions(this.table.data, row);
    this.plan();
  }

  /** @param {Remedy} remedy */
  apply(remedy) {
    if (!this.table) return undefined; // it is of a plan that is out of date
    const { data, row } = this.table;
    const rows = [["--option", "0"], ...data.result.alternatives.map(({ flags }) => flags)];
    const named = rows.findIndex((flags) => flags.join() === remedy.flags.join());
    if (named >= 0 && named !== row) return this.pick(named);
    this.remedies.push({ ...remedy, flags: [...(row ? rows[row] : []), ...remedy.flags] });
    return this.replan();
  }

  /** Runs the command as it stands. */
  async plan() {
    const [version, job] = [this.outdate(), this.job("view")];
    showMessage();
    showWork("Reading the part");
    const answer = await this.engine.run(job, (share) => version === this.version && showWork("Planning", share));
    if (!answer || version !== this.version) return;
    showWork();
    byId("plan-screen").ariaBusy = null;
    this.shownVersion = version;
    if (answer.error) this.showFailure(answer.error);
    else this.showPlan(JSON.parse(answer.data ?? ""), answer.faces);
  }

  /** @param {{code: string, message: string}} error */
  showFailure({ code, message }) {
    const needsLength = message.includes("with --length MM");
    byId("plan-screen").className = "stale failing";
    if (this.editor && this.editor.isOpen) return this.showVerdict(undefined, message);
    this.showNoPlan(needsLength ? "How long is the part?" : "No plan");
    if (needsLength) {
      byId("length-field").hidden = false;
      showMessage("hint", "This file is a cross-section. Give the length to make it.");
      return byId("length").focus();
    }
    const advice = code === "memory" ? " Export it with fewer triangles, or use the terracut program." : "";
    return showMessage("alarm", `${message}.${advice}`.replace("..", "."));
  }

  /** @param {PlanData} data @param {ArrayBuffer} [faces] */
  showPlan(data, faces = this.faces) {
    const { plan, alternatives, warnings, part, source } = data.result;
    this.faces = faces;
    if (!this.table) this.best = plan.given ? alternatives.find(({ given }) => !given) : plan;
    this.table = this.table ?? { data, row: 0 };
    byId("sheet").hidden = byId("download").hidden = byId("command-line").hidden = control("download").disabled = false;
    byId("plan-screen").className = "";
    const viewTop = () => byId("view").getBoundingClientRect().top;
    const before = viewTop();
    this.sheet.show(data);
    this.sheet.showOptions(this.table.data, this.table.row);
    if (this.editor && this.editor.isOpen) scrollBy(0, viewTop() - before); // the view stays under the pointer
    this.showVerdict(data.result);
    if (this.editor) this.editor.showPieces(plan.pieces);
    byId("body-field").hidden = part.bodies < 2 && !source.body;
    const [file, ...rest] = this.job("kit").words;
    byId("command").textContent = ["terracut", "split", file, "--out", asFolder(file), ...rest].map(quoted).join(" ");
    const { width } = /** @type {Stage} */ (this.sheet.stage).assembly;
    const isTiny = Math.max(width, part.length_mm) < SMALLEST_LIKELY_MM;
    const isSizeInDoubt = !control("units").value && (isTiny || warnings.some(({ code }) => code === "units"));
    const units = Object.entries({ ...OTHER_UNITS, mm: "millimetres" }).filter(([unit]) => unit !== source.units);
    const useUnit = (/** @type {string} */ unit) => () => ((control("units").value = unit), this.reread());
    if (isSizeInDoubt)
      showMessage(
        "hint",
        "The size looks wrong. Read the file in",
        ...units.map(([unit, name]) => button("", useUnit(unit), name)),
      );
    else this.showOffer();
  }

  /** Mentions what else the part's file holds. */
  showOffer() {
    if (this.offer && !byId("message").className)
      showMessage("hint", "This project has a printer's settings.", this.offer);
  }

  /** Lists what the command has beyond the settings, each with a way to take it back. */
  showChanges() {
    const { editor, saved } = this;
    /** @type {(text: string, remove: () => void) => HTMLElement} */
    const chip = (text, remove) => Object.assign(button("chip", remove, text), { title: "Take this back" });
    const without = (/** @type {Partial<Project>} */ change) => () => Object.assign(this, change).replan();
    fill(
      byId("changes"),
      saved && chip(`Following ${saved.name}`, without({ saved: undefined })),
      editor && draftWords(editor.draft).length && chip("Your own plan", () => editor.change(NO_DRAFT)),
      ...this.remedies.map((own) =>
        chip(own.flags.join(" "), without({ remedies: this.remedies.filter((r) => r !== own) })),
      ),
    );
  }

  /** Opens or closes the panel for the user's own cuts. */
  toggleEditor() {
    const stage = /** @type {Stage} */ (this.sheet.stage);
    const workpiece = new Workpiece(stage.assembly, this.faces);
    const editor = (this.editor =
      this.editor ?? new Editor(stage, workpiece, (isMoving) => this.followEditor(isMoving)));
    if (!editor.draft.planes.length) editor.workpiece = workpiece;
    editor.setOpen(!editor.isOpen);
    editor.showPieces(this.shownPlan().pieces);
    if (!editor.isOpen) return;
    if (!byId("plan-screen").className) this.showVerdict(stage.assembly.result);
    this.quickEngine.run(this.job("read"));
  }

  /** Checks the draft alone at once, and plans in full when it has come to rest. @param {boolean} isMoving */
  async followEditor(isMoving) {
    this.saved = this.table = undefined;
    const [version, job] = [this.outdate(), this.job("quick_view")];
    const isOwn = draftWords(/** @type {Editor} */ (this.editor).draft).length > 0;
    byId("verdict").ariaBusy = "true";
    showWork("Checking");
    const answer = isOwn ? await this.quickEngine.run(job) : undefined;
    if (answer && version > this.shownVersion && job.partKey === this.job("view").partKey) {
      this.shownVersion = version;
      /** @type {PlanData | undefined} */
      const data = answer.data && JSON.parse(answer.data);
      if (data) this.sheet.showViews(data);
      this.showVerdict(data && data.result, answer.error && answer.error.message);
      byId("verdict").ariaBusy = String(version !== this.version);
    }
    if (version !== this.version) return;
    if (isMoving) showWork();
    else this.plan();
  }

  /** @param {Result | undefined} result @param {string} [problem] Why there is none. */
  showVerdict(result, problem) {
    const yours = result && (result.plan.given || (this.table && this.table.row)) ? result.plan : undefined;
    const cause = problem && problem.replace(`${this.job("view").words[0]}: `, "");
    showComparison(yours, this.best, result ? result.profile.load : control("load-choice").value);
    fill(byId("problem"), cause && `${capitalised(cause)}.`);
    byId("verdict").ariaBusy = "false";
    byId("copy-cuts").hidden = !result || result.plan.cuts.every(({ discard }) => discard);
  }

  /** Makes the kit of the plan that is shown. */
  async download() {
    const [version, job] = [this.version, this.job("kit")];
    control("download").disabled = true;
    showWork("Making the kit");
    const answer = await this.engine.run(job, (share) => version === this.version && showWork("Making the kit", share));
    if (!byId("plan-screen").className) control("download").disabled = false;
    if (!answer || version !== this.version) return;
    showWork();
    if (answer.zip) save(`${asFolder(job.words[0])}.zip`, answer.zip, "application/zip");
    if (answer.error) showMessage("alarm", `${answer.error.message}.`);
  }
}

/** @type {(file: string) => string} */
const asFolder = (file) => `${baseName(file).replace(/\.[^.]*$|^-+/g, "") || "part"}-kit`;
