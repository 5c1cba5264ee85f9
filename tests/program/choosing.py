"""Plans of the user's own, and advice, on the command line."""

import json
import math
import unittest

from harness import ROOT, SHAFT, Program

MODELS = ROOT / "models"


def circle(diameter, corners=48):
    return [[diameter / 2 * f(math.tau * i / corners) for f in (math.cos, math.sin)] for i in range(corners)]


def outline(option):
    return [option["label"], option["cuts"], [piece["build_direction"] for piece in option["pieces"]]]


class Choosing(Program):
    def section(self, name, length, *rings):
        return self.write(name, json.dumps({"rings": rings})), "--length", str(length)

    def test_the_flags_of_an_alternative_give_it_exactly(self):
        for words in [(MODELS / "stepped-shaft.stl",), (MODELS / "long-bar.stl",), (SHAFT, "--cut", "z=60"),
                      (SHAFT, "--option", "1"), (SHAFT, "--up", "A=0,0,1")]:
            for option in self.json("plan", *words)["alternatives"]:
                with self.subTest(words=words, flags=option["flags"]):
                    self.assertEqual(outline(self.json("plan", *words, *option["flags"])["plan"]), outline(option))

    def test_every_remedy_works(self):
        tube = self.section("tube.json", 700, circle(25), circle(20))
        wire = self.section("wire.json", 30, circle(1.2))
        seen = set()
        for words in [(*tube, "--set", "allow_upright=false"), (*tube, "--kind", "whole"), wire,
                      (SHAFT, "--kind", "whole"), (SHAFT, "--max-pieces", "1", "--set", "allow_upright=false"),
                      (SHAFT, "--goal", "strength"), (SHAFT, "--option", "2"), (SHAFT, "--up", "1,0,0"),
                      (MODELS / "hollow-shaft.stl", "--set", "bore_mm=3", "--kind", "common_base"),
                      (MODELS / "splined-shaft.stl", "--profile", "exact")]:
            diagnosis = self.json("plan", *words)["diagnosis"]
            self.assertTrue(diagnosis["limit"] and diagnosis["remedies"], words)
            for remedy in diagnosis["remedies"]:
                with self.subTest(words=words, flags=remedy["flags"]):
                    plan = self.json("plan", *words, *remedy["flags"])["plan"]
                    self.assertTrue(plan["support_free"] and all(piece["fits"] for piece in plan["pieces"]))
                    self.assertIn(" ".join(remedy["flags"]), diagnosis["message"])
                    seen.update(word.partition("=")[0] for word in remedy["flags"])
        self.assertLessEqual({"--kind", "--max-pieces", "--overhang", "--option", "allow_upright", "bore_mm",
                              "min_base_width_mm"}, seen)

    def test_a_support_free_plan_is_not_said_to_be_missing(self):
        tube = self.section("tube.json", 700, circle(25), circle(20))
        report = self.json("plan", *tube, "--overhang", "70", "--set", "allow_upright=false", "--max-pieces", "4")
        self.assertTrue(report["plan"]["support_free"])
        self.assertIsNone(report["diagnosis"])

    def test_a_cut_near_an_axis_is_square_to_it(self):
        for name in ("hollow-shaft", "keyed-shaft", "chamfered-keyed-shaft", "d-shaft", "round-shaft"):
            (cut,) = self.json("plan", MODELS / f"{name}.stl")["plan"]["cuts"]
            self.assertEqual(sorted(map(abs, cut["normal"])), [0, 0, 1], name)

    def test_a_material_comes_before_the_keys_that_it_sets(self):
        profile = self.json("plan", SHAFT, "--set", "layer_tensile_mpa=9", "--material", "abs")["profile"]
        self.assertEqual((profile["layer_tensile_mpa"], profile["strand_tensile_mpa"]), (9, 36))

    def test_mistakes_name_their_cause_and_write_nothing(self):
        self.run_it("plan", MODELS / "i-beam.stl", "-o", "other.json")
        self.write("notes.json", "{}")
        for status, cause, *words in [
                (1, "misses the part", "--cut", "z=900"), (2, "normal of a cut is zero", "--cut", "0,0,9:0,0,0"),
                (2, "--cut takes", "--cut", "q=3"), (2, "way up is zero", "--up", "0,0,0"),
                (1, "no piece Q", "--up", "Q=0,0,1"), (1, "no option 99", "--option", "99"),
                (1, "another part", "--follow", "other.json"),
                (1, "notes.json: this is no plan", "--follow", "notes.json"),
                (1, "none.json: cannot read", "--follow", "none.json"), (2, "lower value", "--keep-clear", "z=9:1"),
                (2, "its own cuts", "--follow", "other.json", "--cut", "z=9"), (2, "pla", "--material", "wood"),
                (2, "torsion", "--load", "shear"), (2, "glue_tensile_mpa", "--set", "glue_tensile_mpa=0")]:
            self.fails(status, cause, "split", SHAFT, "--out", "kit", *words)
            self.assertFalse((self.folder / "kit").exists())


unittest.main()
