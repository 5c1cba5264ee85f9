"""Slices what terracut split writes, with the real slicers.

CuraEngine needs Cura's fdmprinter.def.json and fdmextruder.def.json. Its tests run if those are in
CURA_ENGINE_SEARCH_PATH, or where Debian's package cura puts them.
"""

import collections
import json
import math
import os
import pathlib
import re
import shutil
import struct
import subprocess
import unittest
import zipfile
from xml.etree import ElementTree

from harness import ROOT, Program

CURA_DEFINITIONS = pathlib.Path(os.environ.get("CURA_ENGINE_SEARCH_PATH", "/usr/share/cura/resources/definitions"))
# Supports whatever leans more than 45 degrees, bridges included.
JUDGE = ["--support-material", "--support-material-auto", "--support-material-threshold", "44",
         "--no-dont-support-bridges", "--layer-height", "0.2", "--first-layer-height", "0.2"]
HEAD = [[-15, -25], [30, -25], [30, 14], [-15, 14]]
CIRCLE = [(6 * math.cos(i * math.tau / 32), 6 * math.sin(i * math.tau / 32)) for i in range(32)]


def prism(ring, length):
    """An STL of a convex section in y and z, drawn out along x."""
    near, far = ([(x, y, z) for y, z in ring] for x in (0, length))
    facets = [facet for i in range(len(ring))
              for facet in ((near[i - 1], near[i], far[i]), (near[i - 1], far[i], far[i - 1]))]
    facets += [facet for i in range(2, len(ring))
               for facet in ((near[0], near[i], near[i - 1]), (far[0], far[i - 1], far[i]))]
    lines = ("facet normal 0 0 0\nouter loop\n" + "".join("vertex %.6f %.6f %.6f\n" % corner for corner in facet)
             + "endloop\nendfacet\n" for facet in facets)
    return "solid prism\n" + "".join(lines) + "endsolid prism\n"


def wedge(degrees):
    """A bar whose sides lean out by `degrees` from vertical."""
    reach = 3 + 4 * math.tan(math.radians(degrees))
    return prism([(-3, 0), (3, 0), (reach, 4), (-reach, 4)], 12)


def box(points):
    return [pick(point[k] for point in points) for k in (0, 1) for pick in (min, max)]


def stl_box(path):
    return box([facet[i:i + 2] for facet in struct.iter_unpack("<12x9f2x", path.read_bytes()[84:]) for i in (0, 3, 6)])


Move = collections.namedtuple("Move", "x y z role item")


def extrusions(gcode):
    moves, role, item, z = [], "", None, 0
    for line in gcode.splitlines():
        if found := re.match(r";TYPE:(.*)", line):
            role = found[1].lower()
        elif found := re.match(r"; printing object (\S+)", line):
            item = found[1]
        elif found := re.match(r"G[01] .*Z([\d.]+)", line):
            z = float(found[1])
        elif found := re.match(r"G1 (?:F\S+ )?X(\S+) Y(\S+) E", line):
            moves.append(Move(float(found[1]), float(found[2]), z, role, item))
    return moves


class Slicing(Program):
    def split(self, *words, **profile):
        """A shaft that is short, to slice quickly, and yet is halved."""
        self.run_it("split", self.write("shaft.stl", prism(CIRCLE, 30)), "--out", "out", "--force",
                    "--profile", self.write("profile.json", json.dumps({"stubby_ratio": 1.5} | profile)), *words)
        return json.loads((self.folder / "out/plan.json").read_text())

    def slice(self, *words, **options):
        (self.folder / "out.gcode").unlink(missing_ok=True)
        done = subprocess.run([*words, "-o", "out.gcode"], cwd=self.folder, capture_output=True, timeout=200, **options)
        self.assertTrue(done.returncode == 0 and (self.folder / "out.gcode").exists(), done.stderr[-2000:])
        moves = extrusions((self.folder / "out.gcode").read_text())
        self.assertTrue(moves)
        return moves

    def assert_support(self, moves, wanted):
        self.assertEqual(any(move.role.startswith("support") for move in moves), wanted)

    def assert_placed(self, moves, name):
        """The outer wall runs just inside the STL's box."""
        wall = [move for move in moves if move.role in ("external perimeter", "wall-outer")]
        for printed, drawn in zip(box(wall), stl_box(self.folder / f"out/{name}.stl")):
            self.assertAlmostEqual(printed, drawn, delta=0.7)


class Files(Slicing):
    """For the slicers and the windows that cannot be run here."""

    def text(self, name):
        return (self.folder / "out" / name).read_text()

    def test_orca_and_bambu_find_each_objects_settings_and_no_project(self):
        self.split("--pins", "1", layer_height_mm=0.15)
        with zipfile.ZipFile(self.folder / "out/plate-1.3mf") as plate:
            self.assertEqual([name for name in plate.namelist() if name.startswith("Metadata")],
                             ["Metadata/Slic3r_PE_model.config", "Metadata/model_settings.config"])
            objects = ElementTree.fromstring(plate.read("3D/3dmodel.model")).findall(".//{*}object")
            config = ElementTree.fromstring(plate.read("Metadata/model_settings.config"))
        tables = {found.get("id"): {item.get("key"): item.get("value") for item in found} for found in config}
        self.assertEqual({key: (table["name"], table["enable_support"], table["layer_height"]) for key, table in tables.items()},
                         {found.get("id"): (found.get("name"), "0", "0.15") for found in objects})

    def test_the_preset_inherits_from_the_process_and_names_the_printer(self):
        process, machine = '0.16mm "Fine" @X\u00fc', "Printer X 0.4 nozzle"
        self.write("machine.json", json.dumps({"type": "machine", "name": machine, "printable_height": "180",
                                               "printable_area": ["0x0", "180x0", "180x180", "0x180"], "nozzle_diameter": ["0.4"]}))
        self.write("process.json", json.dumps({"type": "process", "name": process, "layer_height": "0.16"}))
        self.split("--profile", "machine.json", "--profile", "process.json", "--set", "brim_mm=2")
        for name in ("orcaslicer.json", "bambustudio.json"):
            preset = json.loads(self.text(name))
            self.assertEqual([preset[key] for key in ("inherits", "compatible_printers", "layer_height", "brim_width")],
                             [process, [machine], "0.16", "2"])
            self.assertEqual(preset["name"], preset["print_settings_id"])
        self.assertIn(f'choose the process\n"{preset["name"]}"', self.text("slicer-settings.txt"))

    def preset(self, path, **keys):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        return self.write(path, json.dumps({"name": pathlib.Path(path).stem, "from": "User" if "user/" in path else "system"} | keys))

    def test_the_preset_inherits_from_the_system_and_copies_the_users_keys(self):
        self.preset("system/V/process/old/common.json", layer_height="0.2", travel_speed="400")
        self.preset("system/V/process/new/fine/Standard.json", inherits="common")
        self.preset("system/V/machine/series/X.json", printable_area=["0x0", "257x0", "257x257", "0x257"])
        self.preset("user/1/process/base/Quick.json", inherits="Standard", outer_wall_speed=["250"], wall_loops="4", setting_id="1")
        process = self.preset("user/1/process/Mine.json", inherits="Quick", wall_loops="5", skirt_loops="3")
        report = self.split("--profile", process, "--profile", self.preset("user/1/machine/My X.json", inherits="X"))
        self.assertEqual([report["profile"][key] for key in ("bed_width_mm", "walls", "travel_mm_s")], [257, 5, 400])
        preset = json.loads(self.text("orcaslicer.json"))
        wanted = {"name": "terracut Mine", "inherits": "Standard", "compatible_printers": ["My X", "X"], "outer_wall_speed": ["250"],
                  "wall_loops": "5", "skirt_loops": "0", "travel_speed": None, "setting_id": None}
        self.assertEqual({key: preset.get(key) for key in wanted}, wanted)
        self.preset("system/W/machine/X.json", printable_height="9")
        self.fails(1, "in several folders", "plan", "shaft.stl", "--profile", "user/1/machine/My X.json")

    def test_so_does_that_of_a_project_or_its_gcode(self):
        keys = {"printable_area": "0x0,99x0,99x99,0x99", "layer_height": "0.2", "wall_loops": "5", "travel_speed": "9", "post_process": "run",
                "print_settings_id": "Mine", "printer_settings_id": "My X"}
        lists = {"inherits_group": ["Standard @X", "", "X"], "different_settings_to_system": ["post_process;wall_loops", "", "travel_speed"]}
        with zipfile.ZipFile(self.folder / "project.3mf", "w") as project:
            project.writestr("Metadata/project_settings.config", json.dumps(keys | lists))
        keys |= {"inherits_group": '"Standard @X";;X', "different_settings_to_system": '"post_process;wall_loops";;travel_speed'}
        self.write("print.gcode", "".join(f"; {key} = {value}\n" for key, value in keys.items()) + "G28\n")
        wanted = {"inherits": "Standard @X", "compatible_printers": ["My X", "X"], "wall_loops": "5", "travel_speed": None, "post_process": None}
        for file in ("project.3mf", "print.gcode"):
            self.split("--profile", file)
            self.assertEqual({key: json.loads(self.text("bambustudio.json")).get(key) for key in wanted}, wanted)

    def test_only_a_scarf_changes_how_thin_walls_are_sliced(self):
        for words, has_scarf in ([], False), (["--cut=15,0,0:1,2,0"], True):
            self.split(*words)
            for name in ("prusaslicer.ini", "orcaslicer.json", "curaengine.def.json", "slicer-settings.txt"):
                self.assertEqual(bool(re.search("(?i)wall.transition.*30", self.text(name))), has_scarf, name)

    def test_without_a_process_the_values_are_listed(self):
        self.split("--kind", "whole", "--overhang", "30", brim_mm=4)
        advice = self.text("slicer-settings.txt")
        for line in ("Do not import orcaslicer.json", "Enable support +on, only for A\n", r"Support type +normal\(auto\)", "Threshold angle +59 degrees",
                     "Support Overhang Angle +31 degrees", "Brim Width +4 mm"):
            self.assertRegex(advice, line)
        self.assertIn("not tuned", json.loads(self.text("orcaslicer.json"))["name"])


class PrusaSlicer(Slicing):
    def prusa(self, *words):
        return self.slice("prusa-slicer", "-g", "--gcode-label-objects", "--fill-density", "10%", *words)

    def plate(self, printer):
        """By the command line that the kit itself gives."""
        self.write("printer.ini", printer)
        words = re.search("prusa-slicer -g (.*)", (self.folder / "out/slicer-settings.txt").read_text())[1].split()
        return self.prusa(*(f"out/{word}" if (self.folder / "out" / word).exists() else word for word in words))

    def test_a_plate_leaves_all_of_the_users_settings_alone(self):
        self.split(head_outline_mm=HEAD, nozzle_mm=0.6)
        for name, words in ("default.ini", []), ("plate.ini", ["out/plate-1.3mf"]):
            subprocess.run(["prusa-slicer", "--save", name, *words], cwd=self.folder, capture_output=True, check=True, timeout=200)
        self.assertEqual(*((self.folder / name).read_text().splitlines()[1:] for name in ("default.ini", "plate.ini")))

    def test_halves_with_and_without_pins_need_no_support(self):
        self.split()
        for name in ("A", "B"):
            self.assert_support(self.prusa(*JUDGE, f"out/{name}.stl"), False)
        self.split("--pins", "2")
        for name in ("A", "B", "pins"):
            self.assert_support(self.prusa(*JUDGE, f"out/{name}.stl"), False)

    def test_the_uncut_shaft_gets_support_from_its_own_settings(self):
        self.split("--kind", "whole")
        self.assert_support(self.prusa("--load", "out/prusaslicer.ini", "out/A.stl"), True)
        # An object's own settings outrank even the command line.
        self.assert_support(self.prusa("--dont-arrange", "--no-support-material", "out/plate-1.3mf"), True)

    def test_a_hollow_shaft_in_halves_gets_no_support_from_a_printer_that_would_add_it(self):
        self.run_it("split", ROOT / "models/hollow-shaft.stl", "--out", "out")
        pieces = json.loads((self.folder / "out/plan.json").read_text())["plan"]["pieces"]
        self.assertEqual([piece["unsupported"]["bore_mm"] > 0 for piece in pieces], [True, True])
        self.assert_support(self.plate("support_material = 1\nbed_shape = 0x0,250x0,250x210,0x210\n"), False)
        self.assert_support(self.prusa(*JUDGE, "out/A.stl"), True)

    def test_a_piece_that_needs_support_gets_none_in_its_bores(self):
        self.run_it("split", ROOT / "models/hollow-shaft.stl", "--out", "out", "--kind", "whole", "--set", "allow_across=false")
        for words, is_painted in (["out/plate-1.3mf"], True), (["--load", "out/prusaslicer.ini", "out/A.stl"], False):
            highest = max(move.z for move in self.prusa(*words) if move.role.startswith("support"))
            self.assertEqual(highest < 4, is_painted, highest)

    def test_the_threshold_is_at_the_allowed_overhang(self):
        self.split("--kind", "whole", "--overhang", "30")
        for degrees in (30, 33):
            moves = self.prusa("--load", "out/prusaslicer.ini", self.write("wedge.stl", wedge(degrees)))
            self.assert_support(moves, degrees > 30)

    def test_a_plate_is_sliced_as_placed_with_its_brim_on_the_bed(self):
        report = self.split("--pins", "2", bed_outline_mm=[[-60, 10], [0, 10], [0, 70], [-60, 70]], layer_height_mm=0.25)
        moves = self.plate("bed_shape = -60x10,0x10,0x70,-60x70\nsupport_material = 1\nsupport_material_threshold = 80\n")
        self.assert_support(moves, False)
        for name in ("A", "B", "pins"):
            self.assert_placed([move for move in moves if move.item == name], name)
        self.assertIn("skirt/brim", {move.role for move in moves})
        self.assertTrue(all(-60 < move.x < 0 and 10 < move.y < 70 for move in moves))
        self.assertAlmostEqual(len({move.z for move in moves if move.item == "A"}),
                               report["plan"]["pieces"][0]["layers"], delta=1)

    def test_a_sequential_plate_is_accepted_and_printed_in_order(self):
        self.split("--pins", "1", head_outline_mm=HEAD, gantry_height_mm=10)
        items = [move.item for move in self.plate("complete_objects = 0\nskirts = 3\n") if "perimeter" in move.role]
        self.assertEqual([item for i, item in enumerate(items) if i == 0 or item != items[i - 1]], ["A", "B", "pins"])

    def test_the_estimate_is_near_its_grams_and_minutes(self):
        subprocess.run(["prusa-slicer", "--save", "saved.ini", "--fill-density", "10%", "--filament-density", "1.27", "--brim-width", "2"],
                       cwd=self.folder, capture_output=True, check=True, timeout=200)
        self.run_it("split", ROOT / "models/d-shaft.stl", "--out", "out", "--profile", "saved.ini")
        stated = json.loads((self.folder / "out/plan.json").read_text())["plan"]["estimate"]
        self.plate((self.folder / "saved.ini").read_text())
        gcode = (self.folder / "out.gcode").read_text()
        clock = re.search(r"printing time \(normal mode\) = (.*)", gcode)[1]
        minutes = sum(int(count) * {"h": 60, "m": 1, "s": 1 / 60}[unit] for count, unit in re.findall(r"(\d+)([hms])", clock))
        self.assertAlmostEqual(stated["filament_g"] / float(re.search(r"total filament used \[g\] = (.*)", gcode)[1]), 1, delta=0.15)
        self.assertAlmostEqual(stated["print_minutes"] / minutes, 1, delta=0.25)

    def test_its_own_configuration_is_a_profile_with_the_same_idea_of_overhang(self):
        subprocess.run(["prusa-slicer", "--save", "saved.ini", "--bed-shape", "5x5,125x5,125x95,5x95",
                        "--max-print-height", "80", "--layer-height", "0.2", "--nozzle-diameter", "0.5"],
                       cwd=self.folder, capture_output=True, check=True, timeout=200)
        profile = self.split("--profile", "saved.ini")["profile"]
        self.assertEqual([profile[f"{key}_mm"] for key in ("bed_width", "bed_depth", "max_height", "layer_height", "nozzle")],
                         [120, 90, 80, 0.2, 0.5])
        for beyond in (0, 3):
            part = self.write("wedge.stl", wedge(profile["overhang_deg"] + beyond))
            self.assert_support(self.prusa("--load", "saved.ini", "--support-material", part), beyond > 0)


@unittest.skipUnless(shutil.which("CuraEngine") and (CURA_DEFINITIONS / "fdmprinter.def.json").exists(),
                     "CuraEngine or Cura's definitions are missing")
class CuraEngine(Slicing):
    def cura(self, part, *words):
        return self.slice("CuraEngine", "slice", "-j", CURA_DEFINITIONS / "fdmprinter.def.json",
                          "-s", "machine_width=250", "-s", "machine_depth=210", "-j", "out/curaengine.def.json",
                          *words, "-e0", "-l", part, env=os.environ | {"CURA_ENGINE_SEARCH_PATH": CURA_DEFINITIONS})

    def test_halves_and_pins_need_no_support_and_keep_their_places(self):
        self.split("--pins", "2")
        for name in ("A", "B", "pins"):
            moves = self.cura(f"out/{name}.stl", "-s", "support_enable=true")
            self.assert_support(moves, False)
            self.assert_placed(moves, name)
            self.assertAlmostEqual(stl_box(self.folder / f"out/{name}.stl")[0] - box(moves)[0], 2.7, delta=0.3)

    def test_a_bed_with_zero_at_its_centre_keeps_the_places_too(self):
        self.split(bed_outline_mm=[[-125, -105], [125, -105], [125, 105], [-125, 105]])
        self.assert_placed(self.cura("out/A.stl", "-s", "machine_center_is_zero=true"), "A")
        self.assertNotIn("machine_center_is_zero", (self.folder / "out/curaengine.def.json").read_text())

    def test_support_starts_beyond_the_allowed_overhang(self):
        self.split("--kind", "whole")
        self.assert_support(self.cura("out/A.stl"), True)
        for degrees in (45, 48):
            self.assert_support(self.cura(self.write("wedge.stl", wedge(degrees))), degrees > 45)


unittest.main()
