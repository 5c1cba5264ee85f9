"""`offset`, `minkowski`, `visible`, `nest` and `simplify`, as their users meet them."""

import json
import math
import unittest
from xml.etree import ElementTree

from harness import ROOT, SHAFT, Program

SQUARE = [[0, 0], [10, 0], [10, 10], [0, 10]]
# A chamber with a neck 2 mm wide. Nothing sees all of it.
FLASK = [[0, 0], [30, 0], [30, 30], [16, 30], [16, 25], [25, 25], [25, 5], [5, 5], [5, 25], [14, 25], [14, 30], [0, 30]]
ELL = [[0, 0], [8, 0], [8, 2], [3, 2], [3, 6], [0, 6]]


def area(ring):
    """Signed, with its arcs."""
    total, (x0, y0, *_) = 0, ring[0]
    for (x, y, *bulge), (u, v, *_) in zip(ring, ring[1:] + ring[:1]):
        total += ((x - x0) * (v - y0) - (u - x0) * (y - y0)) / 2
        if bulge:
            sweep = 4 * math.atan(bulge[0])
            total += math.dist((x, y), (u, v)) ** 2 * (sweep - math.sin(sweep)) / (8 * math.sin(sweep / 2) ** 2)
    return total


class Outline(Program):
    def shape(self, name, *rings):
        return self.write(name, json.dumps({"rings": rings}))

    def result(self, *words, **options):
        return json.loads(self.run_it(*words, **options).stdout)

    def areas(self, *words, **options):
        return sorted(area(ring) for ring in self.result(*words, **options)["rings"])

    def test_an_offset_has_true_arcs_in_either_winding_and_far_away(self):
        for ring in SQUARE, SQUARE[::-1] + SQUARE[-1:], [[x + 1e7 + 1 / 3, y - 1e7] for x, y in SQUARE]:
            (found,) = self.areas("offset", self.shape("a.json", ring), "--delta", "2")
            self.assertAlmostEqual(found, 180 + 4 * math.pi, 6)

    def test_a_hole_appears_and_the_safety_zone_fills_it(self):
        flask = self.shape("flask.json", FLASK)
        hole, outline = self.areas("offset", flask, "--delta=1.5")
        self.assertLess(hole, -17 * 17)
        self.assertEqual(self.areas("offset", flask, "--delta=1.5", "--outline"), [outline])
        outputs = {self.run_it("offset", flask, "--delta=1.5", "--jobs", jobs).stdout for jobs in "013"}
        self.assertEqual(len(outputs), 1)

    def test_results_can_be_fed_back(self):
        square = self.shape("square.json", SQUARE)
        self.run_it("offset", square, "--delta=2", "-o", "grown.json")
        (found,) = self.areas("offset", "grown.json", "--delta=-3")
        self.assertAlmostEqual(found, 64, 6)
        self.assertLessEqual(len(self.result("nest", square, "grown.json")["rings"][0]), 5)
        gone = self.run_it("offset", square, "--delta=-5").stdout
        self.assertEqual(self.result("offset", "-", "--delta=1", input=gone), {"rings": []})
        seen = self.run_it("visible", square, "--from=1,1").stdout
        self.assertEqual(self.areas("offset", "-", "--delta=-1", input=seen), [64])

    def test_a_sum_keeps_its_holes_and_the_tools_origin(self):
        tool = self.shape("tool.json", [[100, 0], [100, 3], [103, 3], [103, 0]])
        rings = self.result("minkowski", self.shape("flask.json", FLASK), tool)["rings"]
        self.assertEqual(sorted(map(area, rings)), [-17 * 17, 33 * 33])
        self.assertEqual(min(x for ring in rings for x, _ in ring), 100)

    def test_visibility(self):
        found = self.result("visible", self.shape("ell.json", ELL), "--from", "7,1")
        # Edges 2 and 3 end at the reflex corner, which is in the kernel.
        self.assertEqual(found["visible_edges"], [0, 2, 3, 5])
        self.assertEqual((area(found["kernel"]), found["witness"], found["from"]), (6, None, [7, 1]))
        self.assertAlmostEqual(area(found["rings"][0]), 16 + 3 * 0.75 / 2)
        self.assertEqual(self.result("visible", self.shape("back.json", ELL[::-1]))["visible_edges"], [1, 2, 4, 5])
        found = self.result("visible", self.shape("flask.json", FLASK))
        self.assertEqual((found["visible_edges"], found["kernel"], len(found["witness"])), ([], [], 3))

    def test_an_stl_gives_the_section_that_inspect_reports(self):
        for flags in (), ("--units", "in"), ("--axis", "y"):
            part = ROOT / "models/square-tube.stl"
            section = self.json("inspect", part, *flags)["section"]["rings"]
            for found, right in zip(self.areas("offset", part, "--delta=0", *flags), sorted(map(area, section)), strict=True):
                self.assertAlmostEqual(found / right, 1, 5)
        done = self.run_it("visible", ROOT / "models/stepped-shaft.stl")
        self.assertIn(b"warning: The section varies", done.stderr)

    def test_simplifying_drops_corners_and_keeps_the_hole(self):
        tube = ROOT / "models/round-tube.stl"
        rings = self.result("simplify", tube, "--tolerance=0.3")["rings"]
        self.assertEqual([area(ring) > 0 for ring in rings], [True, False])
        for ring, before in zip(rings, self.json("inspect", tube)["section"]["rings"]):
            self.assertLess(len(ring), len(before) / 3)

    def test_each_command_draws_its_input_and_result(self):
        odd = self.shape("<a&b>.json", ELL)
        big = self.shape("big.json", [[-20, 0, 1], [20, 0, 1]])
        for words, styles in (
            (("offset", odd, "--delta=1"), {"input", "result"}),
            (("offset", odd, "--delta=-9"), {"input"}),
            (("minkowski", odd, SHAFT), {"input", "second", "result"}),
            (("visible", odd, "--from=1,5"), {"input", "result", "visible", "kernel", "eye"}),
            (("nest", odd, big), {"input", "second", "result"}),
            (("simplify", odd, "--tolerance=0.1"), {"input", "result"}),
        ):
            self.run_it(*words, "--svg", "out.svg")
            picture = ElementTree.parse(self.folder / "out.svg").getroot()
            paths = [path for path in picture.findall("{*}path") if path.get("d")]
            self.assertLessEqual(styles, {path.get("class") for path in paths})
            self.assertIn(odd, "".join(picture.itertext()))
            has_arcs = any("A" in path.get("d") for path in paths)
            self.assertEqual(has_arcs, words[-1] in ("--delta=1", big), words)

    def test_bad_shapes_are_named_with_the_place(self):
        square, ell = self.shape("square.json", SQUARE), self.shape("ell.json", ELL)
        bow = self.shape("bow.json", [[0, 0], [2, 2], [2, 0], [0, 2]])
        self.fails(1, "bow.json: ring 0 crosses itself: edges 0 and 2 meet at (1, 1)", "offset", bow, "--delta=1")
        self.fails(1, "ell.json: it is not convex: edges 2 and 3", "minkowski", square, ell)
        self.fails(1, "square.json: it is not inside ell.json: it is outside at (", "nest", square, ell)
        self.fails(1, "round-tube.stl: one ring is needed", "visible", ROOT / "models/round-tube.stl")
        self.fails(1, "none.json: cannot read it", "nest", square, "none.json")

    def test_wrong_usage(self):
        square = self.shape("square.json", SQUARE)
        self.fails(2, "offset needs --delta", "offset", square)
        self.fails(2, "--delta takes a number", "offset", square, "--delta=1,5")
        self.fails(2, "simplify needs --tolerance", "simplify", square)
        self.fails(2, "the point (11, 1) is outside", "visible", square, "--from=11,1")
        self.fails(2, "cannot both come from standard input", "nest", "-", "-")
        self.fails(2, "would be overwritten", "minkowski", SHAFT, square, "-o", square)


if __name__ == "__main__":
    unittest.main()
