"""plan.html, in headless Chromium."""

import itertools
import json
import math
import shutil
import struct
import unittest

from harness import ROOT, SHAFT, Program
from tools.browser import browse

# `share` is how much of a view has about the hue of a colour, and `boxes` are the pieces as they stand.
TOOLS = """
const { stage } = planSheet, { viewer } = stage;
const share = (colour, isMoving) => {
  viewer.draw(isMoving);
  const { width, height } = viewer.renderer.domElement;
  const copy = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
  copy.drawImage(viewer.renderer.domElement, 0, 0);
  const { data } = copy.getImageData(0, 0, width, height);
  const [wanted, found] = [new THREE.Color(colour).getHSL({}), {}];
  let pixels = 0;
  for (let i = 0; i < data.length; i += 4) {
    new THREE.Color(data[i] / 255, data[i + 1] / 255, data[i + 2] / 255).getHSL(found);
    pixels += data[i + 3] === 255 && Math.abs(found.h - wanted.h) < 0.04 && found.s > wanted.s / 3;
  }
  return pixels / (width * height);
};
const boxes = () => viewer.scene.root.children.filter((mesh) => mesh.visible).map((mesh) => {
  mesh.updateMatrix();
  const { min, max } = mesh.geometry.clone().applyMatrix(mesh.matrix).boundingBox ?? new THREE.Box3(mesh.position, mesh.position);
  return [min.toArray(), max.toArray()];
});
"""


def corners(path):
    return [facet[i:i + 3] for facet in struct.iter_unpack("<12x9f2x", path.read_bytes()[84:]) for i in (0, 3, 6)]


def gap(a, b):
    return max(max(a[0][k] - b[1][k], b[0][k] - a[1][k]) for k in range(3))


class Page(Program):
    def look(self, script, *words, part=SHAFT, **options):
        self.run_it("split", part, "--out", "out", *words)
        self.page = (self.folder / "out/plan.html").read_bytes()
        self.result = json.loads((self.folder / "out/plan.json").read_text())
        return browse(self.folder, self.page, TOOLS + script, **options)

    def test_four_pieces_are_the_stls_and_go_together_step_by_step(self):
        script = """
            const seen = { steps: texts("#steps li"), flags: texts("#options code"), plates: [] };
            seen.meshes = planData.meshes.map((mesh) =>
              [mesh.name, [...unpack(mesh, 0, [0, 0, 1]).whole.toNonIndexed().attributes.position.array]]);
            enter("apart", 0, "input"); seen.together = boxes();
            enter("apart", 1, "input"); seen.apart = boxes();
            seen.colours = PIECE_COLOURS.slice(0, 3).map((colour) => share(colour));
            click("Plates");
            for (const _ of stage.slides.Plates) {
              seen.plates.push(viewer.scene.labels.map(({ text }) => text).filter((text) => text !== "pins"));
              click("Next");
            }
            seen.red = share(COLOURS.marks[1]);
            click("Glue"); seen.step = boxes().length;
            const before = viewer.camera.position.clone();
            viewer.renderer.domElement.dispatchEvent(new WheelEvent("wheel", { deltaY: -100 }));
            seen.zoomed = viewer.camera.position.distanceTo(before) > 1;
            return seen;"""
        seen = self.look(script, "--pins", "3", "--set", "bed_width_mm=100", "--set", "bed_depth_mm=60", "--kind", "common_base",
                         "--joint", "butt", webgl=True)
        plan = self.result["plan"]
        pieces, sites = plan["pieces"], plan["pins"]["sites"]
        self.assertEqual((len(pieces), len(seen["steps"]), seen["zoomed"], seen["red"]), (4, 3, True, 0))
        self.assertEqual(seen["flags"], [" ".join(option["flags"]) for option in self.result["alternatives"]])
        self.assertEqual(seen["plates"], [[piece["name"] for piece in pieces if piece["plate"] == plate]
                                          for plate in range(1, len(seen["plates"]) + 1)])
        self.assertEqual([name for name, _ in seen["meshes"]], [piece["name"] for piece in pieces] + ["pins"])
        for name, coordinates in seen["meshes"]:
            written = [value for corner in corners(self.folder / f"out/{name}.stl") for value in corner]
            self.assertLess(max(abs(a - b) for a, b in zip(written, coordinates, strict=True)), 1e-3)
        for k, values in enumerate(zip(*corners(SHAFT))):
            ends = [corner[k] for box in seen["together"] for corner in box]
            self.assertAlmostEqual(min(ends), min(values), delta=1e-3)
            self.assertAlmostEqual(max(ends), max(values), delta=1e-3)
        self.assertEqual([box[0] for box in seen["together"][4:]], [site["point"] for site in sites])
        self.assertGreater(min(gap(a, b) for a, b in itertools.combinations(seen["apart"][:4], 2)), 10)
        self.assertGreater(min(gap(pin, piece) for pin in seen["apart"][4:] for piece in seen["apart"][:4]), 3)
        self.assertGreater(min(seen["colours"]), 0.003)
        self.assertLess(seen["step"], len(seen["apart"]))

    def test_a_plate_shows_what_is_spanned_and_what_is_supported(self):
        script = """const shares = () => COLOURS.marks.map((colour) => share(colour));
                    click("Plates"); const above = shares();
                    click("Other side"); return [above, shares(), texts("#pieces td")[4]];"""
        above, below, words = self.look(script, "--kind", "whole", "--set", "allow_across=false",
                                        part=ROOT / "models/hollow-shaft.stl", webgl=True)
        self.assertGreater(min(*above, *below), 0.0005)
        self.assertNotEqual(above, below)
        self.assertRegex(words, r"m³.*a bore of [\d.]+\smm")

    def test_plan_writes_the_page_that_split_does(self):
        self.run_it("split", SHAFT, "--out", "out")
        self.assertEqual(self.json("plan", SHAFT, "--html", "page.html"), self.json("plan", SHAFT))
        self.assertEqual((self.folder / "page.html").read_bytes(), (self.folder / "out/plan.html").read_bytes())

    def test_a_large_mesh_moves_as_a_sketch_and_rests_whole(self):
        around, along = 400, 260
        rings = [[(radius * math.cos(i * math.tau / around), radius * math.sin(i * math.tau / around), k / 2)
                  for i in range(around)] for k in range(along + 1) for radius in [10 + math.sin(k / 20)]]
        rings = [[(0, 0, 0)] * around, *rings, [(0, 0, along / 2)] * around]
        facets = [facet for a, b in itertools.pairwise(rings) for i in range(around)
                  for facet in ((a[i - 1], a[i], b[i]), (a[i - 1], b[i], b[i - 1])) if len(set(facet)) == 3]
        stl = struct.pack("<80xI", len(facets)) + b"".join(struct.pack("<12x9f2x", *a, *b, *c) for a, b, c in facets)
        script = """return [true, false].map((isMoving) =>
                      [share(PIECE_COLOURS[0], isMoving), viewer.renderer.info.render.triangles]);"""
        (sketched, few), (covered, many) = self.look(script, "--kind", "common_base", part=self.write("wavy.stl", stl), webgl=True)
        self.assertEqual(many, sum(len(corners(self.folder / f"out/{name}.stl")) // 3 for name in "AB"))
        self.assertLess(few, many / 3)
        self.assertAlmostEqual(sketched / covered, 1, delta=0.05)
        self.assertLess(len(self.page), len(stl) / 2)

    def test_the_view_is_the_same_without_webgl(self):
        script = """return [viewer.renderer instanceof Raster, [...PIECE_COLOURS.slice(0, 2), COLOURS.marks[0]].map((c) => share(c))];"""
        drawn, plain = (self.look(script, "--force", part=ROOT / "models/hollow-shaft.stl", webgl=webgl) for webgl in (True, False))
        self.assertEqual((drawn[0], plain[0]), (False, True))
        for with_webgl, without in zip(drawn[1], plain[1]):
            self.assertAlmostEqual(without / with_webgl, 1, delta=0.2)

    def test_the_options_the_weakest_place_and_the_remedies_are_shown(self):
        script = """viewer.draw();
                    return [all("#options tr").map((row) => [...row.cells].map((cell) => cell.textContent)), texts("#reason")[0],
                            texts("#view :is(.weak, .needy)"), texts(".remedies code"), texts("#diagnosis")[0]];"""
        rows, reason, marks, remedies, words = self.look(script, "--strict", "--max-pieces", "1", part=ROOT / "models/hollow-shaft.stl")
        options, diagnosis = [self.result["plan"], *self.result["alternatives"]], self.result["diagnosis"]
        for row, option in zip(rows, options, strict=True):
            self.assertTrue(row[1].startswith(option["label"].capitalize()), row)
            self.assertAlmostEqual(float(row[4][:3]) + 0.05, option["strength"]["bending"]["ratio"], delta=0.056)
            self.assertAlmostEqual(float(row[5].removesuffix(" g")), option["estimate"]["filament_g"], delta=0.5)
        self.assertEqual((reason, marks), (self.result["reason"], ["Needs support", "Weakest place"]))
        self.assertEqual(remedies, [" ".join(remedy["flags"]) for remedy in diagnosis["remedies"]])
        self.assertTrue(remedies and diagnosis["limit"] in words)

    def test_a_name_is_left_out_while_other_pieces_hide_its_own(self):
        script = """click("Part");
                    return [1, -1].map((z) => (viewer.fit(vector([0, 0.01, z])), viewer.draw(), texts("#view .name")));"""
        self.assertEqual(self.look(script, part=ROOT / "models/round-shaft.stl"), [["A"], ["B"]])

    def test_without_webgl_on_a_phone_with_names_that_stay_text(self):
        name = "<img src=x onerror=alert(1)><!--<script>@DATA@@SVG@\u2028" + "w" * 80 + ".stl"
        shutil.copy(ROOT / "models/round-tube.stl", self.folder / name)
        profile = self.write("profile.json", json.dumps({"name": "</script><b>"}))
        script = """return [texts("bdi"), all("img, script").length, texts("#warnings li"),
                            document.documentElement.scrollWidth <= innerWidth];"""
        seen = self.look(script, "--profile", profile, "--kind", "whole", part=name, width=340)
        self.assertEqual(seen, [[name, "</script><b>"], 5, [note["message"] for note in self.result["warnings"]], True])
        self.assertIn(b"default-src 'none'", self.page)
        self.assertIn(b"Permission is hereby granted", self.page)


unittest.main()
