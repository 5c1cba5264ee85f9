// What the page and its worker say to each other.

interface NamedFile {
  name: string;
  blob: Blob;
}

interface Job {
  /** One of the tasks of module/module.c. */
  task: "read" | "view" | "quick_view" | "result" | "kit" | "profile" | "report";
  /** Those that follow `terracut split`. */
  words: string[];
  files: NamedFile[];
  /** A part that was read for the last job serves again if this is the same. */
  partKey: string;
}

type ToWorker =
  | { module: WebAssembly.Module }
  | { job: Job; /** The risks, counted from 0, that an earlier worker did not survive. */ fatal: number[] }
  | { converter: WebAssembly.Module };

type FromWorker =
  | { type: "progress"; share: number }
  /** It has begun risky work, or with no `seconds` has ended it. */
  | { type: "risk"; index: number; seconds?: number }
  | { type: "needs_converter" }
  | { type: "crashed"; isOutOfMemory: boolean }
  | { type: "done"; answer: Answer };

/** Which of these there are depends on the task. */
interface Answer {
  error?: { code: string; message: string };
  data?: string;
  result?: string;
  profile?: string;
  csv?: string;
  zip?: ArrayBuffer;
  /** Four doubles for each: its normal, and its distance from the origin. */
  faces?: ArrayBuffer;
}
