// Has jobs done by a worker. A worker cannot be interrupted, so one that is no longer wanted is replaced.
"use strict";

/**
 * @typedef {object} Order
 * @property {Job} job
 * @property {(answer: Answer | undefined) => void} settle
 * @property {(share: number) => void} onProgress
 * @property {number[]} fatal
 * @property {number} [risk] The one that it is in.
 */

/** The module has 2 GiB, which has to hold a part many times over. */
const MOST_FILE_BYTES = 512 * 2 ** 20;
/** How long a job that has been overtaken may go on, besides the time that reading its part again would take. */
const GRACE_MS = 400;

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const compiled = new Map();

/**
 * One of the files that the build has compressed into the page.
 * @type {(name: string) => Promise<Blob>}
 */
async function unpacked(name) {
  if (document.readyState === "loading" && name === "step")
    await new Promise((done) => addEventListener("DOMContentLoaded", done));
  const packed = await fetch(`data:application/gzip;base64,${byId(`packed-${name}`).textContent}`);
  return new Response((await packed.blob()).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** @type {(name: string) => Promise<WebAssembly.Module>} */
function moduleNamed(name) {
  const module =
    compiled.get(name) ?? unpacked(name).then(async (blob) => WebAssembly.compile(await blob.arrayBuffer()));
  compiled.set(name, module);
  return module;
}

/** @type {(name: string, code: string, cause: string) => Answer} */
const failure = (name, code, cause) => ({ error: { code, message: `${name}: ${cause}` } });

/** Runs one job at a time. Of those that come meanwhile, only the last is kept. */
class Engine {
  /** No worker starts until it is needed. */
  constructor() {
    /** @type {Promise<Worker> | undefined} */
    this.worker = undefined;
    /** @type {Order | undefined} */
    this.current = undefined;
    /** @type {Order | undefined} */
    this.waiting = undefined;
    this.timers = { grace: 0, risk: 0 };
    /** Of the part that the worker has read or is reading. */
    this.part = { key: "", began: 0, readingMs: 0 };
  }

  /** @returns {Promise<Worker>} */
  start() {
    const starting = moduleNamed("module").then((module) => {
      const script = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
      const worker = new Worker(script);
      URL.revokeObjectURL(script);
      worker.onmessage = ({ data }) => this.worker === starting && this.hear(data);
      worker.onerror = () => this.worker === starting && this.hear({ type: "crashed", isOutOfMemory: false });
      worker.postMessage({ module });
      return worker;
    });
    return (this.worker = starting);
  }

  /** Ends the worker, with whatever it is doing. */
  stop() {
    if (this.worker)
      this.worker.then(
        (worker) => worker.terminate(),
        () => {},
      );
    this.worker = undefined;
    this.part = { key: "", began: 0, readingMs: 0 };
  }

  /** @param {ToWorker} message */
  send(message) {
    const worker = this.worker ?? this.start();
    const refusal = failure(
      "This browser cannot run terracut",
      "crashed",
      "it needs WebAssembly, and a release of 2024 or later",
    );
    worker.then(
      (ready) => ready.postMessage(message),
      () => this.worker === worker && this.finish(refusal),
    );
  }

  /**
   * @param {Job} job
   * @param {(share: number) => void} [onProgress] First told 0, once the part has been read.
   * @returns {Promise<Answer | undefined>} Nothing if the job was cancelled, or gave way to a later one.
   */
  run(job, onProgress = () => {}) {
    const large = job.files.find(({ blob }) => blob.size > MOST_FILE_BYTES);
    const limit = `a file may have ${MOST_FILE_BYTES / 2 ** 20} MiB at most in a browser`;
    if (large) return Promise.resolve(failure(large.name, "file", limit));
    return new Promise((settle) => {
      if (this.waiting) this.waiting.settle(undefined);
      this.waiting = { job, settle, onProgress, fatal: [] };
      const isReading = this.part.began > 0 && this.part.key === job.partKey;
      const grace = this.part.key === job.partKey ? GRACE_MS + this.part.readingMs : 0;
      if (!this.current) this.next();
      else if (!isReading) this.giveWayAfter(grace);
    });
  }

  /** @param {number} milliseconds */
  giveWayAfter(milliseconds) {
    this.timers.grace =
      this.timers.grace ||
      setTimeout(() => {
        this.stop();
        this.finish(undefined);
      }, milliseconds);
  }

  /** Drops every job. */
  cancel() {
    if (this.waiting) this.waiting.settle(undefined);
    this.waiting = undefined;
    if (this.current) this.stop();
    this.finish(undefined);
  }

  /** Starts the job that waits. */
  next() {
    [this.current, this.waiting] = [this.waiting, undefined];
    if (!this.current) return;
    const { job, fatal } = this.current;
    if (job.partKey !== this.part.key) this.part = { key: job.partKey, began: performance.now(), readingMs: 0 };
    this.send({ job, fatal });
  }

  /** @param {Answer | undefined} answer */
  finish(answer) {
    for (const timer of Object.values(this.timers)) clearTimeout(timer);
    this.timers = { grace: 0, risk: 0 };
    // A module's memory never shrinks, and what failed may have left it in disorder.
    if (answer && answer.error && ["memory", "crashed"].includes(answer.error.code)) this.stop();
    if (this.part.began) this.part = { key: "", began: 0, readingMs: 0 };
    if (this.current) this.current.settle(answer);
    this.next();
  }

  /** @param {FromWorker} message */
  hear(message) {
    const order = this.current;
    if (!order) return;
    if (message.type === "done") this.finish(message.answer);
    if (message.type === "crashed") this.recover(order, message.isOutOfMemory);
    if (message.type === "needs_converter")
      moduleNamed("step").then(
        (converter) => this.current === order && this.send({ converter }),
        () => this.current === order && this.recover(order, true),
      );
    if (message.type === "risk") {
      clearTimeout(this.timers.risk);
      order.risk = message.seconds === undefined ? undefined : message.index;
      // The limit is in the program's processor time, and a phone may be several times slower.
      if (message.seconds) this.timers.risk = setTimeout(() => this.recover(order, false), 3 * 1000 * message.seconds);
    }
    if (message.type === "progress") {
      if (this.part.began) this.part = { key: this.part.key, began: 0, readingMs: performance.now() - this.part.began };
      if (this.waiting) this.giveWayAfter(GRACE_MS + this.part.readingMs);
      order.onProgress(message.share);
    }
  }

  /**
   * After risky work, the job runs again with that work failing.
   * @param {Order} order @param {boolean} isOutOfMemory
   */
  recover(order, isOutOfMemory) {
    const name = order.job.words[0];
    if (order.risk === undefined) {
      const lack = failure(name, "memory", "the browser ran out of memory");
      return this.finish(isOutOfMemory ? lack : failure(name, "crashed", "the planner stopped unexpectedly"));
    }
    clearTimeout(this.timers.risk);
    order.fatal.push(order.risk);
    order.risk = undefined;
    this.stop();
    this.part = { key: order.job.partKey, began: performance.now(), readingMs: 0 };
    return this.send({ job: order.job, fatal: order.fatal });
  }
}
