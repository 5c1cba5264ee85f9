// Opens parts in the app, and compares the kind, the number of pieces and the verdict with the program's.
// Each line of standard input has a path, and may have units after a tab. TERRACUT names the program.
import { readFileSync } from "node:fs";
import { choose, launch, openPage, outcomeOf, planned, runProgram, shownResult } from "./browser.js";

const PATIENCE_MS = 600000;

async function main() {
  const browser = await launch({ webgl: false });
  const page = await openPage(browser);
  const parts = readFileSync(0, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  let alike = 0;
  for (const [path, units = "mm"] of parts) {
    const { stdout } = runProgram(["plan", path, ...(units === "mm" ? [] : ["--units", units])]);
    await choose(page, path, PATIENCE_MS);
    if (units !== "mm") await planned(page, () => page.selectOption("#units", units), PATIENCE_MS);
    const native = stdout ? outcomeOf(JSON.parse(stdout)) : "no plan";
    const own = (await page.isVisible("#download")) ? outcomeOf(await shownResult(page)) : "no plan";
    if (own === native) alike++;
    else console.log(`${path}: ${own} in the browser, but ${native} in the program`);
  }
  await browser.close();
  console.log([...page.faults, `${alike} of ${parts.length} parts get the same kind, pieces and verdict.`].join("\n"));
  process.exitCode = alike === parts.length && !page.faults.length ? 0 : 1;
}

main();
