"""`report`: the merging, the CSV, and the page in headless Chromium."""

import copy
import csv
import io
import json
import math
import re
import subprocess
import unittest

from harness import PROGRAM, ROOT, SHAFT, Program
from tools.browser import browse

HOSTILE = [
    "<img src=x onerror=document.title=1>.stl",
    "<!--<script>.stl",
    "a/</script><b>bold</b>&amp;.stl",
    '=HYPERLINK("x","y"),\r\n.stl',
    "+1.stl", "-1.stl", "@DATA@SCRIPT@.stl", " =1.stl", "\t1.stl", "'quoted.stl", "\u2028\u202eü😀%s.stl", "__proto__",
]  # fmt: skip


def lines(*results):
    return "".join(json.dumps(result, separators=(",", ":")) + "\n" for result in results)


def failure(name):
    return {"source": {"file": name}, "error": {"code": "format", "message": f"{name}: this is no STL"}}


class Report(Program):
    @classmethod
    def setUpClass(cls):
        def plan(name, *flags):
            return subprocess.run([PROGRAM, "plan", f"{name}.stl", *flags], cwd=ROOT / "models", capture_output=True).stdout

        cls.printed = plan("i-beam", "--profile", "exact")
        cls.split = json.loads(cls.printed)
        cls.supported = json.loads(plan("i-beam", "--profile", "exact", "--kind", "whole"))

    def like(self, plan, name):
        return copy.deepcopy(plan) | {"source": plan["source"] | {"file": name}}

    def table(self, *words, **options):
        done = self.run_it("report", *words, **options)
        return list(csv.DictReader(io.StringIO(done.stdout.decode(), newline=""))), done.stderr.decode()

    def browse(self, results, script):
        page = self.run_it("report", self.write("r", results), "--html", "-").stdout
        return browse(self.folder, page, 'const names = () => texts("td.title bdi");' + script), page

    def test_the_table_has_each_plans_figures(self):
        long = self.like(self.split, "long.stl")
        piece = long["plan"]["pieces"][0]
        long["plan"]["cuts"].append({"point": [0, 0, 90], "normal": [0, 0, 1]})
        long["plan"]["pieces"] = [piece | {"plate": plate, "layers": layers} for plate, layers in ((2, 5), (1, 7), (2, 9), (1, 3))]
        self.write("r", lines(long, self.like(self.supported, "whole.stl"), failure("bad.stl")))
        (bad, split, long, whole), _ = self.table("r", self.write("plan.json", self.printed))
        self.assertEqual({key for key, value in bad.items() if value}, {"file", "error", "message"})
        keys = "kind", "support_free", "pieces", "plates", "layers", "standing_layers", "support_volume_mm3"
        self.assertEqual([long[key] for key in keys], ["common_base", "true", "4", "2", "16", "900", "0"])
        self.assertEqual((split["layers"], split["plates"]), (str(piece["layers"]), "1"))
        self.assertEqual((whole["support_free"], float(whole["support_volume_mm3"])), ("false", 43200))
        self.assertEqual(whole["diagnosis"], self.supported["diagnosis"]["message"])

    def test_strength_and_cost_are_totalled_and_empty_for_earlier_releases(self):
        old = (ROOT / "tests/releases/0.3.0/plan.json").read_text()
        results = lines(self.like(json.loads(old), "old.stl"), self.like(self.split, "a.stl"), self.like(self.split, "b.stl"))
        plan, keys = self.split["plan"], ["load", "strength", "filament_g", "print_minutes"]
        (new, _, earlier), _ = self.table(self.write("r", results))
        self.assertEqual(list(new)[-5:], ["body", *keys])
        self.assertEqual([new["load"], *(float(new[key]) for key in keys[1:])],
                         ["bending", plan["strength"]["bending"]["ratio"], *(plan["estimate"][key] for key in keys[2:])])
        self.assertEqual([earlier[key] for key in keys], [""] * 4)
        totals, cells = self.browse(results, 'return [texts("#totals")[0], texts("#rows tr:last-child td").slice(5, 8)]')[0]
        self.assertIn(f"For the 2 with an estimate: {2 * plan['estimate']['filament_g']:.0f} g", totals)
        self.assertEqual(cells, [""] * 3)

    def test_the_filter_finds_the_words_shown_and_what_fits_no_plate_counts_apart(self):
        large, many = self.like(self.split, "B10.stl"), self.like(self.split, "12 2.stl")
        for piece in large["plan"]["pieces"]:
            piece |= {"fits": False, "plate": None}
        many["plan"]["pieces"] *= 6
        results = lines(large, many, self.like(self.split, "B9.stl"), self.like(self.supported, "whole.stl"))
        self.assertEqual([(row["plates"], row["fits"]) for row in self.table(self.write("r", results))[0]][1], ("0", "false"))
        script = """return [texts("h1")[0], ...["needs support", "2 pieces", "too large"].map((words) =>
                      (enter("search", words, "input"), names()))];"""
        self.assertEqual(self.browse(results, script)[0],
                         ["2 of 4 parts can be printed with no support", ["whole.stl"], ["B9.stl", "B10.stl"], ["B10.stl"]])

    def test_the_last_result_counts_and_a_torn_line_is_noted(self):
        twins = [failure("?.stl") | {"batch": {"path_hex": f"{byte}2e73746c"}} for byte in ("fe", "ff")]
        self.write("a", "\ufeff" + lines(failure("i-beam.stl"), *twins).replace("\n", "\r\n\r\n"))
        self.write("b", lines(self.split, self.like(self.split, "torn.stl"))[:-40])
        rows, notes = self.table("a", "b", self.write("empty", ""))
        self.assertEqual([(row["file"], row["error"]) for row in rows], [("?.stl", "format")] * 2 + [("i-beam.stl", "")])
        self.assertIn("b: the last line is cut short", notes)
        self.assertIn("1 result gave way", notes)
        self.assertEqual(self.table("b", "a")[0][-1]["error"], "format")
        self.assertEqual(self.table("-", input=lines(self.split)[:-1].encode())[1], "")

    def test_the_bodies_of_a_file_are_parts_of_their_own(self):
        bodies = [result | {"source": result["source"] | {"body": body}}
                  for result, body in ((self.split, 10), (failure("i-beam.stl"), 2), (self.split, 1))]
        rows, notes = self.table(self.write("r", lines(*bodies)))
        self.assertEqual(([(row["body"], row["error"]) for row in rows], notes), ([("1", ""), ("2", "format"), ("10", "")], ""))

    def test_links_lead_to_the_pages_that_exist(self):
        def links(page, *words):
            self.run_it("report", "r", "--html", page, *words)
            return re.findall('"link":"(.*?)"', (self.folder / page).read_text())

        (result,) = map(json.loads, self.run_it("batch", SHAFT, "--out", "a/kits #1").stdout.splitlines())
        gone = self.like(result, "gone.stl") | {"batch": result["batch"] | {"folder": "gone"}}
        self.write("r", lines(result, gone, self.split))
        tail = f"{result['batch']['folder']}/plan.html"
        (self.folder / "a/kits").mkdir()
        self.assertEqual(links("a/kits/report.html"), [f"../kits%20%231/{tail}"])
        self.assertEqual(links("a/kits #1/report.html"), [tail])
        (self.folder / "a/kits #1").rename(self.folder / "x:y")
        self.assertEqual(links("report.html"), [])
        self.assertEqual(links("report.html", "--kits", "x:y"), [f"x%3Ay/{tail}"])
        self.assertEqual(browse(self.folder, (self.folder / "report.html").read_bytes(), 'return all("a").map((a) => a.href)'),
                         [f"{self.folder.as_uri()}/x%3Ay/{tail}"])
        self.fails(1, "nowhere: there is no such folder", "report", "r", "--html", "-", "--kits", "nowhere")

    def test_a_picture_shows_every_piece_of_a_tree_of_cuts(self):
        def piece(sides, up, height=5):
            return {"sides": sides, "build_direction": up, "height_mm": height, "layers": 1, "support_volume_mm3": 0}

        # A flange from 0 to 18 that stands on its shoulder, and the rest in a half and two quarters.
        cuts = [{"point": point, "normal": normal} for point, normal in
                (([0, 0, 18], [0, 0, -1]), ([0, 0, 0], [0, 1, 0]), ([0, 0, 0], [1, 0, 0]))]
        pieces = [piece([1, 0, 0], [0, 0, -1], 18), piece([-1, 1, 0], [0, 1, 0]),
                  piece([-1, -1, 1], [1, 0, 0]), piece([-1, -1, -1], [-1, 0, 0])]
        tree = self.split | {"plan": self.split["plan"] | {"cuts": cuts, "pieces": pieces}}
        script = """return [all(".section").length, all(".arrow").length, all(".lane").map((lane) => {
            const { x, y, width, height } = lane.getBBox();
            return [x - 10, y - 248, width, height].map(Math.round);
        })]"""
        self.assertEqual(self.browse(lines(tree), script)[0],
                         [3, 4, [[0, 0, 22, 48], [22, 0, 198, 24], [22, 24, 198, 12], [22, 36, 198, 12]]])

    def test_what_is_no_result_is_refused(self):
        self.write("kept", "kept")
        cases = {
            '{"rings": []}\n': "line 2: this is neither",
            "[1]": "line 2: this is neither",
            "solid": "line 2: ",
            "\0": "line 2: this is not UTF-8",
            lines(self.split)[:99] + "\n": "line 2: ",
            self.printed.decode()[:99]: "line ",
            lines(self.split | {"version": 2}): "line 2: this plan needs a later version",
            lines(self.split | {"plan": {"kind": "whole"}}): "line 2: this plan lacks",
        }
        for text, cause in cases.items():
            self.fails(1, f"r: {cause}", "report", self.write("r", lines(self.split) + text), "--csv", "kept")
        self.assertEqual((self.folder / "kept").read_text(), "kept")
        self.fails(1, "missing: cannot read it", "report", "missing")
        self.fails(1, "cannot read it", "report", ".")
        self.fails(2, "would be overwritten", "report", "r", "--html", "./r")
        self.fails(2, "cannot both go", "report", "r", "--html", "x", "--csv", "x")

    def test_names_stay_text(self):
        plans = [self.like(self.split, name) | {"warnings": [{"code": name, "message": name}]} for name in HOSTILE[::2]]
        results = lines(*plans, *map(failure, HOSTILE[1::2]))
        rows, _ = self.table(self.write("r", results))
        self.assertEqual([row["file"].removeprefix("'") for row in rows], sorted(HOSTILE, key=str.encode))
        self.assertFalse([cell for row in rows for cell in row.values() if re.match(r" *[=+\-@\t\r]", cell)])
        script = 'return [texts("td.title"), all("img, td b, script").length, document.title]'
        names, *rest = self.browse(results, script)[0]
        self.assertEqual([sorted(names), *rest], [sorted(HOSTILE), 3, "terracut report"])

    def test_pictures_are_true_and_small(self):
        burr = self.like(self.supported, "burr.stl")
        corners = [[(9 + i % 2) * f(i * math.tau / 50000) for f in (math.cos, math.sin)] for i in range(50000)]
        burr["section"]["rings"] = [corners] + [[[x / 999, 0], [x / 999, 1], [x / 999 + 1, 0]] for x in range(2000)]
        burr["diagnosis"]["blocking_edges"] = [{"from": a, "to": b} for a, b in zip(corners[:20000], corners[1:])]
        script = """return all(".thumbnail").map((svg) => {
            const box = svg.querySelector(".section").getBBox();
            const has = (name) => svg.querySelectorAll(name).length;
            return [Math.round(Math.max(box.width, box.height) / 20), has(".cut"), has(".arrow"), has(".blocking")];
        })"""
        seen, page = self.browse(lines(burr, self.split, self.like(self.supported, "whole.stl")), script)
        self.assertEqual(seen, [[10, 0, 1, 1], [10, 1, 2, 0], [10, 0, 1, 1]])
        self.assertLess(max(map(len, page.splitlines())), 8000)
        self.assertNotRegex(page, rb"\b(src|href)=|url\((?!#)")

    def test_ten_thousand_parts_are_sorted_and_filtered(self):
        def result(i):
            plan = self.supported if i % 10 == 3 else self.split
            slim = {key: plan[key] for key in ("format", "version", "section")} | {
                "source": {"file": f"{i:04}.stl"},
                "profile": {"layer_height_mm": 0.2},
                "part": {"length_mm": 1 + i * 7 % 10000},
                "plan": plan["plan"] | {"pieces": [{"layers": 5, "support_volume_mm3": i % 10 == 3 and i or 0}]},
                "warnings": [{"code": "coarse", "message": "Rough."}] * (i % 2500 == 1),
            }
            return failure(f"{i:04}.stl") if i % 1000 == 0 else slim

        script = """
            const seen = { headline: texts("h1")[0], counts: texts("#outcomes b"), rows: names().length };
            const look = (key) => (seen[key] = [names()[0], texts("#range")[0]]);
            click("Next"); look("next");
            click("Length"); look("shortest");
            click("Length"); look("longest");
            click("Needs support"); click("Support"); click("Support"); look("most support");
            enter("search", "STL 0123", "input"); look("search");
            enter("search", "nothing", "input"); look("nothing");
            enter("search", "", "input"); click("Needs support"); enter("remark", "coarse", "change"); look("warned");
            return seen;"""
        seen, page = self.browse(lines(*map(result, range(10000))), script)
        expected = {
            "headline": "8,990 of 10,000 parts can be printed with no support",
            "counts": ["0", "8,990", "0", "0", "1,000", "0", "10"],
            "rows": 100,
            "next": ["0100.stl", "101 to 200 of 10,000"],
            "shortest": ["7143.stl", "1 to 100 of 10,000"],
            "longest": ["2857.stl", "1 to 100 of 10,000"],
            "most support": ["9993.stl", "1 to 100 of 1,000"],
            "search": ["0123.stl", "1 to 1 of 1"],
            "nothing": [None, "No part matches"],
            "warned": ["0001.stl", "1 to 4 of 4"],
        }
        self.assertEqual(seen, expected)
        self.assertLess(len(page), 4_000_000)


if __name__ == "__main__":
    unittest.main()
