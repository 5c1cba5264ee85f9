// Many parts at once: their catalogue, planned on a few workers.
"use strict";

const MOST_WORKERS = 4;

/** @type {(name: string) => boolean} */
const isSection = (name) => /\.(dxf|json)$/i.test(name);

/**
 * Runs `report` on results as `plan` or `batch` writes them.
 * @type {(engine: Engine, results: string[]) => Promise<Answer | undefined>}
 */
const merge = (engine, results) =>
  engine.run({
    task: "report",
    words: ["results.jsonl"],
    files: [{ name: "results.jsonl", blob: new Blob(results) }],
    partKey: "",
  });

/** There is one on a page. */
class Collection {
  /** @param {Settings} settings @param {(file: NamedFile) => void} open Shows a part's plan. */
  constructor(settings, open) {
    this.settings = settings;
    const lanes = Math.max(1, Math.min(MOST_WORKERS, (navigator.hardwareConcurrency || 1) - 1));
    this.engines = Array.from({ length: lanes }, () => new Engine());
    /** @type {NamedFile[]} */
    this.files = [];
    /** @type {Map<NamedFile, {result: string, part: Part}>} Those that are done. */
    this.done = new Map();
    /** The words that they were planned with. */
    this.key = "";
    this.version = 0;
    this.catalogue = new Catalogue((part) => [...this.done].forEach(([file, row]) => row.part === part && open(file)));
    byId("save-table").onclick = async () => {
      const answer = await merge(
        this.engines[0],
        [...this.done.values()].map(({ result }) => result),
      );
      if (answer && answer.csv) save("catalogue.csv", answer.csv, "text/csv");
      if (answer && answer.error) showMessage("alarm", `${answer.error.message}.`);
    };
  }

  /** Files from different folders may have one name. @param {NamedFile[]} files */
  take(files) {
    const taken = new Set();
    this.files = files.map(({ name, blob }) => {
      let own = name;
      for (let number = 2; taken.has(own); number++) own = name.replace(/(\.[^.]*)?$/, ` (${number})$1`);
      taken.add(own);
      return { name: own, blob };
    });
    this.key = "";
  }

  /** Drops the work in hand. What is done stays. */
  cancel() {
    this.version++;
    for (const engine of this.engines) engine.cancel();
    showWork();
  }

  /** Plans the parts that have no plan under the present settings. */
  async plan() {
    this.cancel();
    const { version, files } = this;
    byId("length-field").hidden = !files.some(({ name }) => isSection(name));
    const key = JSON.stringify([this.settings.words(), this.settings.implied(), wordsOf("reading")]);
    if (key !== this.key) this.done = new Map();
    this.key = key;
    const queue = files.filter((file) => !this.done.has(file));
    const work = async (/** @type {Engine} */ engine) => {
      for (let file; version === this.version && (file = queue.shift());) {
        const row = await this.planOne(engine, file);
        if (!row || version !== this.version) return;
        this.done.set(file, row);
        this.show();
      }
    };
    showMessage();
    this.show();
    await Promise.all(this.engines.map(work));
  }

  /** @param {Engine} engine @param {NamedFile} file @returns {Promise<{result: string, part: Part} | undefined>} */
  async planOne(engine, file) {
    const { settings, version } = this;
    const reading = wordsOf("reading", isSection(file.name) ? {} : { length: control("length").value });
    const words = [asOperand(file.name), ...reading, ...settings.words()];
    const answer = await engine.run({
      task: "result",
      words,
      files: [...settings.files(), file],
      partKey: words.join(),
    });
    if (!answer || version !== this.version) return undefined;
    const result = answer.result ?? `${JSON.stringify({ source: { file: file.name }, error: answer.error })}\n`;
    const merged = await merge(engine, [result]);
    if (!merged) return undefined;
    const { code, message } = merged.error ?? {};
    return {
      result,
      part: merged.data ? JSON.parse(merged.data).parts[0] : { file: file.name, error: [code, message] },
    };
  }

  /** Shows the rows that are done. */
  show() {
    const [done, all] = [this.done.size, this.files.length];
    this.catalogue.show([...this.done.values()].map(({ part }) => part));
    control("save-table").disabled = done < all;
    if (done < all) byId("tally").textContent = `${done} of ${count(all, "part")} planned so far`;
    showWork(done < all ? `Planning ${count(all, "part")}` : undefined, done / all);
  }
}
