// The app, used as a maker would, and held to the program. It draws without WebGL, which is quicker here.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { after, test } from "node:test";
import {
  PROGRAM,
  ROOT,
  choose,
  fitsWindow,
  harness,
  model,
  outcomeOf,
  planned,
  runProgram,
  shownResult,
} from "./browser.js";

const check = harness(test, after, { webgl: false });
const sample = (path) => resolve(ROOT, "tests/fuzz/corpus", path);
const SQUARE_TUBE = JSON.stringify({
  rings: [10, 7].map((r) => [
    [-r, -r],
    [r, -r],
    [r, r],
    [-r, r],
  ]),
});
const figuresOf = (result) => [outcomeOf(result), result.plan.label, result.plan.estimate.filament_g.toFixed(0)];

function drop(page, path) {
  return page.evaluate(
    ([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    },
    [basename(path), [...readFileSync(path)]],
  );
}

async function download(page, path) {
  const coming = page.waitForEvent("download");
  await page.getByRole("button", { name: "Download" }).first().click();
  await (await coming).saveAs(path);
}

// Runs the command that the page shows in a shell, beside `files`, and holds its plan to the page's.
async function checkCommand(page, at, ...files) {
  for (const file of files) copyFileSync(file, at(basename(file)));
  const command = await page.textContent("#command");
  execFileSync("sh", ["-c", `terracut() { "$0" "$@" --force; }; ${command}`, PROGRAM], { cwd: at(), stdio: "pipe" });
  const folder = readdirSync(at()).find((name) => name.endsWith("-kit"));
  assert.deepEqual(figuresOf(await shownResult(page)), figuresOf(JSON.parse(readFileSync(at(`${folder}/plan.json`)))));
  return at(folder);
}

check("a dropped part gives the kit that split writes", async (open, at) => {
  const page = await open();
  assert.equal(await page.getByRole("button", { name: "Download" }).count(), 0);
  await page.selectOption("#fastener", "pins");
  await planned(page, () => drop(page, model("d-shaft")));
  await planned(page, () => page.fill("#copies", "3").then(() => page.press("#copies", "Tab")));
  await download(page, at("kit.zip"));
  execFileSync("unzip", ["-q", at("kit.zip"), "-d", at("zipped")]);
  const kit = await checkCommand(page, at, model("d-shaft"));
  assert.deepEqual(readdirSync(at("zipped")), readdirSync(kit));
  for (const name of ["A.stl", "pins.stl", "prusaslicer.ini"])
    assert.ok(readFileSync(at(`zipped/${name}`)).equals(readFileSync(`${kit}/${name}`)), name);
  await page.click("#tab-Plates");
  assert.match(await page.textContent("#caption"), /3 × A/);
  await planned(page, () => page.selectOption("#fastener", "dowels"));
  assert.match(await page.textContent("#pieces"), /4 dowels.*To buy/);
});

check("every format gets the program's plan", async (open) => {
  const page = await open();
  const meshes = [
    "part/text.stl",
    "part/open.stl",
    "part/folded-face.stl",
    "3mf/packed.3mf",
    "obj/concave.obj",
    "step/with-sheet.step",
  ];
  for (const path of [...["stepped-shaft", "hook-rail", "i-beam"].map(model), ...meshes.map(sample)]) {
    await choose(page, path);
    assert.deepEqual(
      figuresOf(await shownResult(page)),
      figuresOf(JSON.parse(runProgram(["plan", path]).stdout)),
      path,
    );
    assert.ok(await page.isVisible("#download"), path);
  }
});

check("a section asks for its length, and a tiny part for its units", async (open, at) => {
  const page = await open();
  writeFileSync(at("tube.json"), SQUARE_TUBE);
  runProgram(["offset", at("tube.json"), "--delta=0", "--dxf", at("tube.dxf")]);
  await choose(page, at("tube.dxf"));
  assert.match(await page.textContent("#message"), /Give the length/);
  await planned(page, () => page.keyboard.type("400\n"));
  assert.equal((await shownResult(page)).part.length_mm, 400);
  await checkCommand(page, at);
  const corners = ["0 0 0", "2 0 0", "0 1 0", "0 0 1"].map((corner) => `v ${corner}\n`).join("");
  await choose(page, {
    name: "tiny.obj",
    mimeType: "",
    buffer: Buffer.from(`${corners}f 1 3 2\nf 1 2 4\nf 2 3 4\nf 1 4 3\n`),
  });
  await planned(page, () => page.getByRole("button", { name: "inches" }).click());
  assert.equal((await shownResult(page)).source.units, "in");
});

check("a bad file gets a message, and the next one works", async (open, at) => {
  const page = await open();
  const name = "-<img src=x onerror=alert(1)> '$(x)'.stl";
  writeFileSync(at("huge.stl"), "");
  truncateSync(at("huge.stl"), 513 * 2 ** 20);
  await choose(page, model("i-beam"));
  for (const [file, cause] of [
    [{ name, mimeType: "", buffer: Buffer.alloc(0) }, `${name}: the file is empty`],
    [
      { name: "torn.step", mimeType: "", buffer: readFileSync(sample("step/rod.step")).subarray(0, 900) },
      "torn.step: ",
    ],
    [at("huge.stl"), "512 MiB at most"],
  ]) {
    await choose(page, file);
    assert.ok((await page.textContent("#message")).includes(cause), await page.textContent("#message"));
    assert.ok(!(await page.isVisible("#download")) && !(await page.isVisible("#view")));
  }
  copyFileSync(model("i-beam"), at(name));
  await choose(page, at(name));
  assert.deepEqual([await page.textContent("#file"), await page.locator("img").count()], [name, 0]);
  await checkCommand(page, at);
});

check("lack of memory and a repair that dies leave the page working", async (open) => {
  const page = await open();
  const spoilWorker = (code) => page.evaluate(`byId("worker").append(${JSON.stringify(code)}); project.engine.stop()`);
  await spoilWorker("WebAssembly.Memory.prototype.grow = () => { throw new RangeError(); };");
  const points = "v 1 2 3\n".repeat(2e6);
  await choose(page, { name: "many.obj", mimeType: "", buffer: Buffer.from(`${points}f 1 2 3\n`) });
  assert.match(await page.textContent("#message"), /many.obj: .*memory.*fewer triangles/);
  await spoilWorker("const begin = HOST.begin_risk; HOST.begin_risk = (seconds) => begin(seconds) && undefined.fails;");
  await choose(page, sample("step/rod.step"));
  assert.match(await page.textContent("#message"), /rod.step: the STEP converter crashed/);
  await choose(page, model("i-beam"));
  assert.ok(await page.isEnabled("#download"));
});

check("work can be cancelled, and what is stale cannot be downloaded", async (open) => {
  const page = await open();
  await choose(page, model("i-beam"));
  const stall = `const plain = runInModule;
    runInModule = (job, fatal) => {
      tell({ type: "progress", share: 0 });
      while (job.words.includes("time"));
      return plain(job, fatal);
    };`;
  await page.evaluate(`byId("worker").append(${JSON.stringify(stall)}); project.engine.stop()`);
  await page.selectOption("#goal", "time");
  await page.click("#cancel");
  assert.deepEqual(
    [await page.isEnabled("#download"), await page.getAttribute("#plan-screen", "class")],
    [false, "stale"],
  );
  await page.getByRole("button", { name: "Go on" }).click();
  await planned(page, () => page.selectOption("#goal", "strength"));
  assert.equal((await shownResult(page)).profile.goal, "strength");
});

check("the printer and the choices are remembered", async (open, at) => {
  const page = await open();
  writeFileSync(at("mine.ini"), "bed_shape = 0x0,120x0,120x110,0x110\nmax_print_height = 100\nlayer_height = 0.3\n");
  await drop(page, at("mine.ini"));
  await page.waitForFunction('control("printer").value === "own"');
  await page.selectOption("#material", "petg");
  await page.selectOption("#load-choice", "torsion");
  await choose(page, model("i-beam"));
  await checkCommand(page, at, model("i-beam"));
  const before = await shownResult(page);
  await page.reload();
  await choose(page, model("i-beam"));
  assert.deepEqual((await shownResult(page)).profile, before.profile);
  await checkCommand(page, at);
  assert.deepEqual(
    ["bed_width_mm", "material", "load"].map((key) => before.profile[key]),
    [120, "petg", "torsion"],
  );
  await planned(page, () => page.selectOption("#printer", "180 180 180"));
  assert.equal((await shownResult(page)).profile.bed_width_mm, 180);
});

check("a row of the table and a remedy are one click each", async (open, at) => {
  const page = await open();
  await choose(page, model("hollow-shaft"));
  const [{ alternatives }, rows] = [await shownResult(page), await page.locator("#options button").allTextContents()];
  await planned(page, () => page.locator("#options tr").last().click());
  assert.equal((await shownResult(page)).plan.label, alternatives[alternatives.length - 1].label);
  assert.deepEqual(await page.locator("#options button").allTextContents(), rows);
  await checkCommand(page, at, model("hollow-shaft"));
  await page.click("#more summary");
  await page.fill("#most-pieces", "1");
  await planned(page, () => page.check("#strict"));
  assert.equal((await shownResult(page)).plan.support_free, false);
  await page.waitForSelector("#view .needy");
  await planned(page, () => page.locator(".remedies button").first().click());
  assert.equal((await shownResult(page)).plan.support_free, true);
  await checkCommand(page, at);
});

check("a cut is dragged to a shoulder, tilted, typed and undone", async (open, at) => {
  const page = await open();
  const word = () => page.inputValue("#plane-word");
  const drag = (from, to) =>
    planned(page, async () => {
      const [a, b] = await page.evaluate(`[${from}, ${to}].map((point) => project.editor.handles.onScreen(point))`);
      await page.mouse.move(a.x, a.y);
      await page.mouse.down();
      await page.mouse.move(b.x, b.y, { steps: 3 });
      await page.waitForSelector('#verdict[aria-busy="false"]');
      assert.ok(await page.isDisabled("#download"));
      await page.mouse.up();
    });
  await choose(page, model("stepped-shaft"));
  await page.click("#edit");
  await planned(page, () => page.click("#add-across"));
  const [middle, { part }] = [Number((await word()).slice(2)), await shownResult(page)];
  const stl = readFileSync(model("stepped-shaft"));
  const levels = Array.from({ length: stl.readUInt32LE(80) }, (_, i) => stl.readFloatLE(84 + 50 * i + 20));
  const shoulder = levels.find((z) => z > 10 && z < middle - part.length_mm / 10);
  await drag(`vector([0, 0, ${middle}])`, `vector([0, 0, ${shoulder + 1}])`);
  assert.equal(await word(), `z=${shoulder}`);
  const knob = "knobOf(project.editor.workpiece, project.editor.draft.planes[0])";
  await drag(knob, `${knob}.addScaledVector(project.editor.workpiece.u, 12)`);
  assert.match(await word(), /:/);
  await checkCommand(page, at, model("stepped-shaft"));
  assert.doesNotMatch(await page.textContent("#comparison"), /–/);
  await planned(page, () => page.fill("#plane-word", "z=9999").then(() => page.press("#plane-word", "Enter")));
  assert.match(await page.textContent("#problem"), /miss/);
  assert.ok(await page.isDisabled("#download"));
  for (let i = 0; i < 2; i++) await planned(page, () => page.click("#undo"));
  assert.equal(await word(), `z=${shoulder}`);
  await planned(page, () => page.click("#remove-cut"));
  assert.equal((await shownResult(page)).plan.given, false);
});

check("a piece is turned onto a face, and the saved plan opens again", async (open, at) => {
  const page = await open();
  await choose(page, model("i-beam"));
  await page.click("#edit");
  await planned(page, () => page.click("#add-across"));
  await page.click("#pick-face");
  const { x, y } = await page.evaluate(`(() => {
    const { viewer, assembly } = project.sheet.stage;
    const { left, top } = byId("view").getBoundingClientRect();
    const { mesh, label } = assembly.pieces[0];
    return viewer.onScreen(mesh, label.spots[0]).add(new THREE.Vector2(left, top));
  })()`);
  await planned(page, () => page.mouse.click(x, y));
  const [, name, up] = (await page.textContent("#command")).match(/--up (\w+)=(\S+)/);
  const turned = await shownResult(page);
  assert.deepEqual(turned.plan.pieces.find((piece) => piece.name === name).build_direction, up.split(",").map(Number));
  const kit = await checkCommand(page, at, model("i-beam"));
  await page.reload();
  await choose(page, [`${kit}/plan.json`, model("i-beam")]);
  const ups = ({ plan }) => plan.pieces.map((piece) => piece.build_direction);
  assert.deepEqual(ups(await shownResult(page)), ups(turned));
});

check("many files give a catalogue, its table and a way into each plan", async (open, at) => {
  const page = await open({ viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  assert.ok(await fitsWindow(page));
  const names = ["d-shaft.stl", "empty.stl", "i-beam.stl"];
  writeFileSync(at("empty.stl"), "");
  for (const name of ["d-shaft", "i-beam"]) copyFileSync(model(name), at(`${name}.stl`));
  await page.setInputFiles("#part-input", names.map(at));
  await download(page, at("own.csv"));
  const input = runProgram(["batch", ...names], { cwd: at() }).stdout;
  assert.equal(readFileSync(at("own.csv"), "utf8"), runProgram(["report", "-"], { input }).stdout);
  assert.ok(await fitsWindow(page));
  await page.fill("#search", "beam");
  await planned(page, () => page.getByRole("button", { name: "i-beam.stl" }).click());
  await page.click("#edit");
  assert.ok(await fitsWindow(page));
  await page.goBack();
  await page.waitForSelector("#rows tr");
  assert.deepEqual(await page.locator("#rows bdi").allTextContents(), ["i-beam.stl"]);
});
