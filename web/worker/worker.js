// Runs the page's jobs in the module, one at a time. module/host.h says what the module asks for.
"use strict";

/** Parts of an answer that are not text. */
const BINARY = ["zip", "faces"];

/** @type {Promise<Terracut>} */
let loading;
/** @type {Terracut} */
let terracut;
/** @type {Converter | undefined} */
let converter;
/** @type {(module: WebAssembly.Module) => void} */
let receiveConverter = () => {};
/** What the module's folder holds, and what its part was read from. */
const held = { files: /** @type {Set<string>} */ (new Set()), partKey: "" };
/** @type {ReturnType<typeof beginRun>} */
let run;

/** @type {(message: FromWorker, transfer?: Transferable[]) => void} */
const tell = (message, transfer = []) => postMessage(message, transfer);

/** @param {number[]} fatal */
function beginRun(fatal) {
  /** @type {Record<string, string | ArrayBuffer>} */
  const parts = {};
  /** @type {string[]} */
  const complaints = [];
  /** @type {Uint8Array} */
  const converted = new Uint8Array();
  return { parts, complaints, converted, fatal, risks: 0, share: -1, lacksConverter: false };
}

const HOST = {
  /** @type {(name: number, address: number, size: number) => void} */
  answer: (name, address, size) => {
    const [key, bytes] = [terracut.UTF8ToString(name), terracut.HEAPU8.slice(address, address + size)];
    run.parts[key] = BINARY.includes(key) ? bytes.buffer : new TextDecoder().decode(bytes);
  },
  /** @type {(share: number) => void} */
  progress: (share) => {
    if (share >= run.share + 0.01) tell({ type: "progress", share: (run.share = share) });
  },
  /** @type {(seconds: number) => boolean} */
  begin_risk: (seconds) => {
    tell({ type: "risk", index: run.risks, seconds });
    return !run.fatal.includes(run.risks);
  },
  end_risk: () => tell({ type: "risk", index: run.risks++ }),
  /** @type {(address: number, size: number) => number} */
  convert_step: (address, size) => {
    run.lacksConverter = !converter;
    const stl = converter ? convertStep(converter, terracut.HEAPU8.subarray(address, address + size)) : UNREAD;
    return typeof stl === "number" ? stl : (run.converted = stl).length;
  },
  /** @type {(address: number) => void} */
  collect: (address) => terracut.HEAPU8.set(run.converted, address),
};

/** @type {(module: WebAssembly.Module, printErr: (line: string) => void) => LoaderOptions} */
const loaderOptions = (module, printErr) => ({
  instantiateWasm: (imports, receive) => {
    WebAssembly.instantiate(module, imports).then(receive, reportCrash);
    return {};
  },
  print: () => {},
  printErr,
});

/** @type {(module: WebAssembly.Module) => Promise<Terracut>} */
async function load(module) {
  const loaded = await createModule(loaderOptions(module, (line) => run.complaints.push(line)));
  loaded.FS.mkdir("/files");
  loaded.FS.chdir("/files");
  return loaded;
}

/**
 * Returns the name of a file that could not be read, if there is one.
 * @type {(job: Job) => Promise<string | undefined>}
 */
async function holdFiles({ files, partKey }) {
  if (partKey !== held.partKey) terracut._forget_part();
  held.partKey = partKey;
  for (const name of held.files) terracut.FS.unlink(`/files/${name}`);
  held.files.clear();
  for (const { name, blob } of files) {
    const bytes = await blob.arrayBuffer().catch(() => undefined);
    if (!bytes) return name;
    terracut.FS.writeFile(`/files/${name}`, new Uint8Array(bytes), { canOwn: true });
    held.files.add(name);
  }
  return undefined;
}

/** @type {(job: Job, fatal: number[]) => Answer} */
function runInModule({ task, words }, fatal) {
  const text = new TextEncoder().encode([task, ...words, ""].join("\0"));
  const address = terracut._malloc(text.length);
  terracut.HEAPU8.set(text, address);
  run = beginRun(fatal);
  const status = terracut._run_words(address, text.length);
  terracut._free(address);
  // --help does nothing else, and would stay set in this module.
  if (status === 0 && task !== "read" && !Object.keys(run.parts).length)
    return { error: { code: "crashed", message: "These flags ask for no plan" } };
  if (status === 0) return run.parts;
  const message = run.complaints.join("\n").replace(/^terracut: |\nTry "terracut split --help".$/g, "");
  return { error: { code: String(run.parts.code ?? "usage"), message } };
}

/**
 * The converter is large, so it is unpacked only once the module has asked for it.
 * @type {(job: Job, fatal: number[]) => Promise<Answer>}
 */
async function answerTo(job, fatal) {
  terracut = await loading;
  const unread = await holdFiles(job);
  const cause = "cannot read it: it is a folder, or has changed since it was chosen";
  if (unread !== undefined) return { error: { code: "file", message: `${unread}: ${cause}` } };
  const answer = runInModule(job, fatal);
  if (!run.lacksConverter) return answer;
  tell({ type: "needs_converter" });
  converter = await occtimportjs(loaderOptions(await new Promise((take) => (receiveConverter = take)), () => {}));
  return runInModule(job, fatal);
}

/** @type {(error: unknown) => void} */
function reportCrash(error) {
  tell({ type: "crashed", isOutOfMemory: /memory|alloc/i.test(String(error)) && !/bounds/.test(String(error)) });
}

onmessage = (/** @type {MessageEvent<ToWorker>} */ { data }) => {
  if ("module" in data) loading = load(data.module);
  else if ("converter" in data) receiveConverter(data.converter);
  else
    answerTo(data.job, data.fatal).then(
      (answer) => tell({ type: "done", answer }, answer.zip ? [answer.zip] : []),
      reportCrash,
    );
};
