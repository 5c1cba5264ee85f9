// What the tests, the benchmark and the screenshot share: the app in headless Chromium, and the program.
import { deepStrictEqual } from "node:assert";
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const APP = resolve(ROOT, "build-web/terracut.html");
export const PROGRAM = resolve(process.env.TERRACUT ?? resolve(ROOT, "build/terracut"));

export const model = (name) => resolve(ROOT, `models/${name}.stl`);

export function launch({ webgl = true } = {}) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const graphics = webgl ? ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] : ["--disable-3d-apis"];
  return chromium.launch({ executablePath, args: ["--disable-quic", ...graphics] });
}

// `page.faults` gathers uncaught errors, refusals of the page's policy, and requests for anything but itself.
export async function openPage(browser, { path = APP, ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, ...options });
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && page.faults.push(message.text()));
  page.on("request", (request) => /^(file|blob|data):/.test(request.url()) || page.faults.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  return page;
}

// Does something that makes the app plan, and waits until it has.
export async function planned(page, action, timeout = 60000) {
  const before = await page.evaluate("project.version");
  await action();
  const isDone = `project.version > ${before} && !byId("plan-screen").ariaBusy`;
  await page.waitForFunction(isDone, null, { timeout, polling: 20 });
}

export const choose = (page, files, timeout) =>
  planned(page, () => page.locator("input[type=file]").first().setInputFiles(files), timeout);
export const shownResult = (page) => page.evaluate("project.sheet.stage.assembly.result");

export function runProgram(words, options = {}) {
  const done = spawnSync(PROGRAM, words, { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
  if (done.error) throw done.error;
  return done;
}

// What has to be the same in the browser as in the program.
export const outcomeOf = ({ plan }) =>
  `${plan.kind}, ${plan.pieces.length}, ${plan.support_free ? "free" : "needs support"}`;

// Gives a test a page opener and a folder, which last until it ends. Any fault of a page fails the test.
export function harness(test, after, options) {
  const launching = launch(options);
  after(async () => (await launching).close());
  return (name, body) =>
    test(name, async () => {
      const [folder, pages] = [mkdtempSync(resolve(tmpdir(), "terracut-")), []];
      const open = async (own) => pages[pages.push(await openPage(await launching, own)) - 1];
      try {
        await body(open, (file = "") => resolve(folder, file));
        deepStrictEqual(
          pages.flatMap(({ faults }) => faults),
          [],
        );
      } finally {
        await Promise.all(pages.map((page) => page.close()));
        rmSync(folder, { recursive: true });
      }
    });
}

export const fitsWindow = (page) => page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
