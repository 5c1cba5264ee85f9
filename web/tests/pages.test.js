// What takes a real user of plan.html and the report: keys, Back, a phone, a dark theme and paper.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { fileURLToPath } from "node:url";
import { fitsWindow, harness, model, runProgram } from "./browser.js";

const check = harness(test, after);
const PHONE = { viewport: { width: 360, height: 700 }, colorScheme: "dark" };

// A square tube of 20 by 1200 mm, in many pieces on several plates.
function splitTube(at) {
  const rings = [10, 6].map((r) => [
    [-r, -r],
    [r, -r],
    [r, r],
    [-r, r],
  ]);
  writeFileSync(at("tube.json"), JSON.stringify({ rings }));
  const flags = [
    "--length",
    "1200",
    "--pins",
    "8",
    "--set",
    "bed_width_mm=110",
    "--set",
    "bed_depth_mm=70",
    "--joint",
    "butt",
  ];
  assert.equal(runProgram(["split", at("tube.json"), "--out", at("kit"), "--kind", "whole", ...flags]).status, 0);
  return JSON.parse(readFileSync(at("kit/plan.json"))).plan;
}

// The share of each picture on paper that is drawn on.
const inked = (page) =>
  page.$$eval(".paper canvas", (all) =>
    all.map((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value, i) => i % 4 === 3 && value === 255).length / (data.length / 4);
    }),
  );

check("paper gets the assembly, every plate and every step, and the files have links", async (open, at) => {
  const plan = splitTube(at);
  const page = await open({ path: at("kit/plan.html") });
  await page.pdf();
  const [shares, plates] = [await inked(page), Math.max(plan.pins.plate, ...plan.pieces.map(({ plate }) => plate))];
  assert.ok(plates > 1);
  assert.equal(shares.length, 1 + plates + plan.gluing.length);
  assert.ok(
    shares[0] > 0.04 && Math.min(...shares.slice(1 + plates)) > 0.1 && Math.min(...shares) > 0.01,
    String(shares),
  );
  const links = await page.$$eval("a", (all) => all.map(({ href }) => href));
  assert.ok(links.map(fileURLToPath).every(existsSync) && links.some((href) => href.endsWith("/pins.stl")));
  assert.match(await page.textContent("#pieces tr:last-child"), new RegExp(`Plate ${plan.pins.plate}`));
  const colours = await page.$$eval("#pieces .swatch", (all) => all.map(({ style }) => style.cssText));
  assert.ok(colours.length > 9 && new Set(colours).size === colours.length);
});

check("on a dark phone, keys move the view and Back finds it as it was", async (open, at) => {
  splitTube(at);
  const page = await open({ path: at("kit/plan.html"), ...PHONE });
  assert.ok(await fitsWindow(page));
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(20, 24, 30)");
  await page.focus("#tab-Gluing");
  await page.keyboard.press("Tab");
  assert.equal(await page.$eval("#view:focus-visible", (view) => getComputedStyle(view).outlineStyle), "solid");
  const direction = () => page.evaluate("planSheet.stage.viewer.direction().toArray()");
  const first = await direction();
  await page.keyboard.press("ArrowLeft");
  assert.notDeepEqual(await direction(), first);
  await page.keyboard.press("+");
  assert.ok(Math.hypot(...(await direction())) < 0.9 * Math.hypot(...first));
  await page.click("#tab-Plates");
  await page.click("#forth");
  const caption = await page.textContent("#caption");
  assert.match(caption, /^Plate 2 /);
  await page.goto("about:blank");
  await page.goBack();
  assert.equal(await page.textContent("#caption"), caption);
  await page.waitForSelector("#view .name");
  for (const name of await page.locator("#view .name").allTextContents()) assert.ok(caption.includes(name));
});

check("the report fits a phone, and Back keeps its filter", async (open, at) => {
  runProgram(["batch", model("d-shaft"), model("i-beam"), "--out", at("kits"), "-o", at("results")]);
  runProgram(["report", at("results"), "--html", at("report.html")]);
  const page = await open({ path: at("report.html"), ...PHONE });
  assert.ok(await fitsWindow(page));
  await page.fill("#search", "beam");
  await page.click("#rows a");
  await page.waitForSelector("#view");
  await page.goBack();
  assert.deepEqual(
    [await page.inputValue("#search"), await page.locator("#rows bdi").allTextContents()],
    ["beam", ["i-beam.stl"]],
  );
});
