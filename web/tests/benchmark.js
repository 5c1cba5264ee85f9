// The app's four figures. It plans the files that are named, or else the models. TERRACUT names the program.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { APP, ROOT, launch, openPage, planned, runProgram } from "./browser.js";

const ROUNDS = 3;
const MOVES = 15;
const models = readdirSync(resolve(ROOT, "models")).filter((name) => name.endsWith(".stl"));
const paths = process.argv.length > 2 ? process.argv.slice(2) : models.map((name) => resolve(ROOT, "models", name));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

// Linux counts the processor time of finished children in hundredths of a second.
function childSeconds() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").pop().split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

async function pageSeconds(page) {
  const { processInfo } = await (
    await page.context().browser().newBrowserCDPSession()
  ).send("SystemInfo.getProcessInfo");
  return processInfo.filter(({ type }) => type === "renderer").reduce((total, { cpuTime }) => total + cpuTime, 0);
}

// Processor time to read and plan every part, in the best of a few rounds.
async function timePlanning(page) {
  await page.evaluate(
    'document.body.append(Object.assign(element("input", ""), { id: "all", type: "file", multiple: true }))',
  );
  await page.setInputFiles("#all", paths);
  const best = { own: Infinity, native: Infinity };
  for (let round = 0; round < ROUNDS; round++) {
    const [pageBefore, childBefore] = [await pageSeconds(page), childSeconds()];
    await page.evaluate(`(async () => {
      for (const file of named(byId("all").files))
        await project.engine.run({ task: "result", words: [file.name], files: [file], partKey: file.name + ${round} });
    })()`);
    best.own = Math.min(best.own, (await pageSeconds(page)) - pageBefore);
    for (const path of paths) runProgram(["plan", path, "--threads", "1"]);
    best.native = Math.min(best.native, childSeconds() - childBefore);
  }
  return best;
}

// From each move of a plane until the panel has its verdict.
async function timeMoves(page, example, adder) {
  await page.click("#home");
  await planned(page, () => example.click());
  await page.click("#edit");
  await planned(page, () => page.click(adder));
  const before = await pageSeconds(page);
  const times = await page.evaluate(`(async () => {
    const [{ editor }, times] = [project, []];
    const [low, high] = extent(editor.workpiece.extremes, editor.draft.planes[0].normal);
    const answer = new MutationObserver(() => byId("verdict").ariaBusy === "false" && done());
    let done;
    answer.observe(byId("verdict"), { attributes: true });
    for (let move = 0; move < ${MOVES}; move++) {
      const began = performance.now();
      editor.slide("level", low + (high - low) * (0.2 + (0.6 * move) / ${MOVES}), false);
      await new Promise((resolve) => (done = resolve));
      times.push(performance.now() - began);
      await new Promise(requestAnimationFrame);
    }
    answer.disconnect();
    return times;
  })()`);
  return { waited: median(times), worked: (1000 * ((await pageSeconds(page)) - before)) / MOVES };
}

async function main() {
  const browser = await launch({ webgl: false }); // with no graphics card, WebGL would time its emulation
  const openings = [];
  for (let round = 0; round < ROUNDS; round++) {
    const page = await openPage(browser);
    // Once it is both painted and listening.
    const times = '["first-contentful-paint", "ready"].map((name) => performance.getEntriesByName(name)[0])';
    await page.waitForFunction(`${times}.every(Boolean)`);
    const waited = await page.evaluate(`Math.max(...${times}.map(({ startTime }) => startTime))`);
    openings.push({ waited, worked: 1000 * (await pageSeconds(page)) });
    await page.close();
  }
  const page = await openPage(browser);
  const { own, native } = await timePlanning(page);
  const moves = [];
  for (const example of await page.locator("[data-example]").all())
    for (const adder of ["#add-across", "#add-along"]) moves.push(await timeMoves(page, example, adder));
  await browser.close();

  const opening = (key) => median(openings.map((one) => one[key])).toFixed(0);
  const most = (key) => Math.max(...moves.map((move) => move[key])).toFixed(0);
  console.log(`Planning ${paths.length} parts: ${(own / native).toFixed(2)} times the program on one thread`);
  console.log(`  (${own.toFixed(2)} s against ${native.toFixed(2)} s of processor time)`);
  console.log(`A moved cut is answered in ${most("waited")} ms, on the slowest example`);
  console.log(`  (${most("worked")} ms of processor time, with the drawing)`);
  console.log(`The first screen is ready in ${opening("waited")} ms`);
  console.log(`  (${opening("worked")} ms of processor time, for the whole file)`);
  console.log(`The file has ${(statSync(APP).size / 1e6).toFixed(1)} MB`);
}

main();
