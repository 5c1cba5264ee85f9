"""`plan` and `inspect`, as their users meet them."""

import json
import os
import pty
import struct
import unittest
from xml.etree import ElementTree

import jsonschema
from harness import ROOT, SCHEMA, SHAFT, Program

# The shape, and the kind of plan under the profiles fdm and exact. None needs support.
MODELS = {
    "calibration": None,
    "chamfered-keyed-shaft": ("varying", "common_base", "common_base"),
    "d-shaft": ("prism", "common_base", "common_base"),
    "hollow-shaft": ("varying", "common_base", None),
    "hook-rail": ("prism", "general", "general"),
    "i-beam": ("prism", "common_base", "common_base"),
    "keyed-shaft": ("prism", "common_base", "common_base"),
    "lipped-rail": ("prism", "general", "general"),
    "long-bar": ("prism", "whole", "whole"),
    "round-shaft": ("prism", "common_base", "common_base"),
    "round-tube": ("prism", "upright", None),
    "splined-shaft": ("prism", "common_base", None),
    "square-tube": ("prism", "general", "general"),
    "stepped-shaft": ("scaled", "common_base", "common_base"),
}


class Plan(Program):
    def test_models_get_their_plans_and_pictures(self):
        jsonschema.Draft202012Validator.check_schema(SCHEMA)
        self.assertEqual(sorted(MODELS), sorted(path.stem for path in ROOT.glob("models/*.stl")))
        for name, (shape, *kinds) in filter(lambda item: item[1], MODELS.items()):
            for profile, kind in zip(("fdm", "exact"), kinds):
                with self.subTest(name=name, profile=profile):
                    report = self.json("plan", ROOT / f"models/{name}.stl", "--profile", profile, "--svg", "p.svg")
                    plan = report["plan"]
                    self.assertEqual((report["part"]["shape"], report["part"]["axis"]), (shape, [0, 0, 1]))
                    self.assertEqual(plan["kind"] if plan["support_free"] else None, kind)
                    self.assertEqual(report["diagnosis"] is None, kind not in (None, "upright"))
                    self.assertEqual([warning["code"] for warning in report["warnings"]],
                                     ["cut_to_fit"] * ((name, profile) == ("long-bar", "fdm")))
                    listed = [option["label"] for option in [plan, *report["alternatives"]]]
                    self.assertEqual(len(listed), len(set(listed)))
                    volume = sum(piece["volume_mm3"] for piece in plan["pieces"])
                    self.assertAlmostEqual(volume / report["part"]["volume_mm3"], 1, 4)
                    styles = [item.get("class") for item in ElementTree.parse(self.folder / "p.svg").iter()]
                    self.assertEqual(styles.count("bed"), len({piece["name"][0] for piece in plan["pieces"]}))
                    self.assertEqual(styles.count("cut"), sum(cut["joint"] == "seam" for cut in plan["cuts"]))
                    self.assertEqual("blocking" in styles, not plan["support_free"])
                    relies = any(any(piece["unsupported"].values()) for piece in plan["pieces"])
                    self.assertEqual("spanned" in styles, relies)

    def test_strict_turns_bridges_bores_and_ledges_off(self):
        hollow = ROOT / "models/hollow-shaft.stl"
        for piece in self.json("plan", hollow)["plan"]["pieces"]:
            self.assertAlmostEqual(piece["unsupported"]["bore_mm"], 6, delta=0.3)
        for flags in (["--strict"], ["--set", "bore_mm=2", "--set", "bridge_mm=1"]):
            plan = self.json("plan", hollow, "--kind", "common_base", *flags)["plan"]
            self.assertFalse(plan["support_free"])
            self.assertEqual(plan["pieces"][0]["obstacle"]["type"], "overhang")

    def test_the_calibration_part_goes_beyond_each_default(self):
        def piece(*limits):
            flags = [word for limit in limits for word in ("--set", limit)]
            part = ROOT / "models/calibration.stl"
            return self.json("plan", part, "--axis", "z", "--kind", "upright", "--max-pieces", "1", *flags)["plan"]["pieces"][0]

        self.assertFalse(piece()["support_free"])
        self.assertTrue(piece("bridge_mm=30", "bore_mm=14", "ledge_mm=2")["support_free"])

    def test_threads_do_not_change_a_plan(self):
        for name in ("hollow-shaft", "round-tube"):
            plans = {self.run_it("plan", ROOT / f"models/{name}.stl", "--threads", count).stdout for count in "125"}
            self.assertEqual(len(plans), 1)

    def test_a_pipe_a_file_and_a_second_run_give_the_same_plan(self):
        printed = self.run_it("plan", SHAFT)
        self.assertEqual(printed.stderr, b"")
        self.assertEqual(self.run_it("plan", "-o", "plan.json", "--", SHAFT).stdout, b"")
        self.assertEqual((self.folder / "plan.json").read_bytes(), printed.stdout)
        piped = self.run_it("plan", "-", input=SHAFT.read_bytes()).stdout
        self.assertEqual(piped, printed.stdout.replace(bytes(SHAFT), b"-"))

    def test_a_terminal_gets_a_summary(self):
        ours, theirs = pty.openpty()
        self.run_it("plan", SHAFT, stderr=theirs)
        summary = os.read(ours, 4096).decode()
        self.assertIn("support-free at 45 degrees", summary)
        self.assertRegex(summary, r"whole, standing +1 +none +0.5 +0.5 +0.5 +\d+ +\d+ +--option 1")
        os.close(ours)
        os.close(theirs)

    def test_planning_flags(self):
        report = self.json("plan", SHAFT, "--units=cm", "--tolerance", "0.02", "--kind", "upright,whole", "--overhang", "10",
                           "--set", "allow_across=false")
        self.assertEqual((report["part"]["length_mm"], report["source"]["tolerance_mm"]), (1400, 0.02))
        self.assertEqual((report["plan"]["kind"], report["profile"]["overhang_deg"]), ("whole", 10))
        self.assertEqual([option["kind"] for option in report["alternatives"]], ["upright", "whole"])
        self.assertEqual(self.json("inspect", SHAFT, "--axis", "x")["part"]["shape"], "varying")
        self.assertEqual(self.json("inspect", SHAFT, "--axis", "0,0.001,-2")["part"]["axis"], [0, 0, -1])

    def test_an_unmet_requirement_still_writes_the_plan(self):
        self.run_it("plan", SHAFT, "--require-support-free")
        report = self.json("plan", SHAFT, "--kind", "whole", "--require-support-free", status=3)
        self.assertFalse(report["plan"]["support_free"])

    def test_a_profile_overrides_only_its_keys(self):
        fdm, resin = (self.json("plan", SHAFT, "--profile", name)["profile"] for name in ("fdm", "resin"))
        self.assertEqual(fdm, fdm | json.loads((ROOT / "profiles/fdm.json").read_text()))
        self.write("mine.json", '\ufeff{"layer_height_mm": 0.1, "bed_width_mm": null}'.encode("utf-16-le"))
        self.assertEqual(self.json("plan", SHAFT, "--profile", "mine.json")["profile"],
                         fdm | {"name": "mine.json", "layer_height_mm": 0.1, "bed_width_mm": None})
        self.write("mine.json", '{"name": "tough", "extends": "resin"}')
        self.assertEqual(self.json("plan", SHAFT, "--profile", "mine.json")["profile"], resin | {"name": "tough"})

    def test_bad_profiles_name_the_cause(self):
        for text, cause in [('{"overhang": 3}', 'unknown key "overhang"'), ('{"overhang_deg": "3"}', "from 0 to 89"),
                            ('{"overhang_deg": null}', "from 0 to 89"), ('{"allow_upright": 1}', "true or false"),
                            ('{\n"a": 1,\n}', "line 3"), ("[]", "JSON object"), ("{} x", "not valid JSON"),
                            ('{"name": "a", "name": "b"}', "twice"), ('{"extends": "sla"}', "extends"), ("", "empty"),
                            (b'{"name": "z\xe4h"}', "save it as UTF-8")]:
            self.fails(1, cause, "plan", SHAFT, "--profile", self.write("bad.json", text))
        self.fails(1, "none.json: cannot read it", "plan", SHAFT, "--profile", "none.json")
        self.fails(2, "fdm, resin and exact", "plan", SHAFT, "--profile", "fdn")

    def test_wrong_usage(self):
        self.fails(2, "Usage")
        self.fails(2, "no command", "cut")
        self.fails(2, "needs an STL", "plan")
        self.fails(2, "no option --svg", "inspect", SHAFT, "--svg", "a.svg")
        for cause, *words in [("second", "b.stl"), ("no option --fast", "--fast"), ("needs a value", "--kind"),
                              ("0 to 89", "--overhang", "90"), ("0 to 89", "--overhang", "4x"), ("0 to 89", "--overhang=nan"),
                              ("mm, cm", "--units", "ft"), ("not all 0", "--axis", "0,0,0"), ("three", "--axis", "1,2"),
                              ("positive", "--tolerance", "0"), ("list of", "--kind", "whole,"), ("both", "--svg", "-")]:
            self.fails(2, cause, "plan", SHAFT, *words)

    def test_help_and_version(self):
        self.assertRegex(self.run_it("--version").stdout.decode(), r"^terracut \d+\.\d+\.\d+\n$")
        self.assertIn(b"inspect", self.run_it("--help").stdout)
        manual = (ROOT / "docs/usage.md").read_text()
        for word in self.run_it("plan", "--help").stdout.decode().split():
            self.assertTrue(not word.startswith("--") or word in manual, f"{word} is not in docs/usage.md")

    def test_bad_input_names_the_file_and_keeps_the_old_output(self):
        self.write("plan.json", "old")
        self.fails(1, "none.stl: cannot read it", "plan", "none.stl", "-o", "plan.json")
        self.fails(1, ".: cannot read it", "plan", ".", "-o", "plan.json")
        self.fails(1, "notes.stl: this is not an STL", "plan", self.write("notes.stl", "hello"), "-o", "plan.json")
        self.assertEqual((self.folder / "plan.json").read_text(), "old")

    def test_outputs_lose_nothing(self):
        self.write("part.stl", SHAFT.read_bytes())
        self.fails(2, "overwritten", "plan", "part.stl", "-o", "./part.stl")
        self.fails(2, "both", "plan", "part.stl", "-o", "new", "--svg", "./new")
        self.fails(1, "none/plan.json: cannot write it", "plan", "part.stl", "-o", "none/plan.json")
        self.fails(1, "No space", "plan", "part.stl", "-o", "/dev/full")
        with open("/dev/full", "wb") as full:
            self.run_it("plan", "part.stl", stdout=full, status=1)
        target = self.folder / self.write("target.json", "old")
        target.chmod(0o640)
        (self.folder / "link.json").symlink_to(target)
        self.run_it("inspect", "part.stl", "-o", "link.json")
        self.assertEqual((target.read_text()[0], target.stat().st_mode & 0o777), ("{", 0o640))
        self.assertEqual(sorted(os.listdir(self.folder)), ["link.json", "part.stl", "target.json"])

    def test_odd_file_names_give_valid_json_and_svg(self):
        name = self.write(os.fsdecode(b'a <&> "\xc3\xa4\xff\x01%s.stl'), SHAFT.read_bytes())
        self.assertEqual(self.json("plan", name, "--svg", "p.svg")["source"]["file"], 'a <&> "ä?\x01%s.stl')
        ElementTree.parse(self.folder / "p.svg")

    def test_repairs_are_warnings_and_print_nothing_else(self):
        data = SHAFT.read_bytes()
        holed = self.write("holed.stl", data[:80] + struct.pack("<I", (len(data) - 84) // 50 - 1) + data[134:])
        self.assertEqual([warning["code"] for warning in self.json("plan", holed)["warnings"]], ["holes_filled"])
        sheet = self.write("sheet.stl", data[:80] + struct.pack("<I", 1) + data[84:134])
        report = self.json("inspect", sheet)
        self.assertEqual((report["part"], report["section"], report["warnings"][0]["code"]), (None, None, "not_solid"))
        self.fails(1, "sheet.stl: the mesh is not closed", "plan", sheet)
        piped = self.run_it("plan", "-", input=(self.folder / sheet).read_bytes(), status=1)
        self.assertIn(b"standard input: the mesh is not closed", piped.stderr)


unittest.main()
