"""terracut split: its files, and what becomes of a folder when it succeeds, refuses or fails."""

import json
import os
import resource
import shutil
import signal
import struct
import subprocess
import unittest
import zipfile
from xml.etree import ElementTree

from harness import PROGRAM, ROOT, SHAFT, Program, validate

SETTINGS = {"prusaslicer.ini", "orcaslicer.json", "bambustudio.json", "curaengine.def.json", "slicer-settings.txt"}
USUAL = SETTINGS | {"plan.json", "plan.svg", "plan.html", "A.stl", "B.stl", "plate-1.3mf"}
HEAD = [[-20, -12], [30, -12], [30, 25], [-20, 25]]

# Loaded into the program, this spoils the rename that SPOILT counts to: it fails, or raises SIGNAL.
SPOILER = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
int renameat(int from, const char *old, int to, const char *new) {
    static int calls;
    if (++calls == atoi(getenv("SPOILT"))) {
        if (!atoi(getenv("SIGNAL")))
            return errno = ENOSPC, -1;
        raise(atoi(getenv("SIGNAL")));
    }
    return ((int (*)(int, const char *, int, const char *))dlsym(RTLD_NEXT, "renameat"))(from, old, to, new);
}
"""


def stl_corners(data):
    (count,) = struct.unpack_from("<I", data, 80)
    assert len(data) == 84 + 50 * count
    return [facet[i:i + 3] for facet in struct.iter_unpack("<12x9f2x", data[84:]) for i in (0, 3, 6)]


def plate_corners(archive):
    """The corners of each object as floats, by name, in the order of the build."""
    model = ElementTree.fromstring(archive.read("3D/3dmodel.model"))
    objects = {}
    for item in model.iterfind(".//{*}item"):
        found = model.find(f".//{{*}}object[@id='{item.get('objectid')}']")
        points = [struct.unpack("3f", struct.pack("3f", *(float(vertex.get(k)) for k in "xyz")))
                  for vertex in found.iterfind(".//{*}vertex")]
        objects[found.get("name")] = [points[int(triangle.get(k))] for triangle in found.iterfind(".//{*}triangle")
                                      for k in ("v1", "v2", "v3")]
    return objects


def object_settings(archive):
    config = ElementTree.fromstring(archive.read("Metadata/Slic3r_PE_model.config"))
    tables = [{item.get("key"): item.get("value") for item in found.findall("metadata")} for found in config]
    return {table["name"]: table for table in tables}


class Split(Program):
    def contents(self, name="out"):
        return {path.name: path.is_file() and path.read_bytes() for path in (self.folder / name).iterdir()}

    def split(self, *words, part=SHAFT, out="out", profile=None, **options):
        chosen = ["--profile", self.write("profile.json", json.dumps(profile))] if profile else []
        self.assertEqual(self.run_it("split", part, "--out", out, *chosen, *words, **options).stdout, b"")
        return self.contents(out)

    def plates(self):
        plates = [zipfile.ZipFile(path) for path in sorted((self.folder / "out").glob("*.3mf"))]
        for plate in plates:
            self.addCleanup(plate.close)
        return plates

    def settings(self, *words, **options):
        files = self.split("--force", *words, **options)
        self.assertEqual(files["orcaslicer.json"], files["bambustudio.json"])
        lines = files["prusaslicer.ini"].decode().splitlines()[1:]
        cura = json.loads(files["curaengine.def.json"])["overrides"]
        return (dict(line.split(" = ") for line in lines), json.loads(files["orcaslicer.json"]),
                {key: value["default_value"] for key, value in cura.items()})

    def test_the_plan_is_that_of_plan_with_the_files_named(self):
        files = self.split(out="deep/er/out/")
        self.assertEqual(set(files), USUAL)
        report = json.loads(files["plan.json"])
        validate(report)
        self.assertEqual([piece.pop("file") for piece in report["plan"]["pieces"]], ["A.stl", "B.stl"])
        self.assertEqual(report, self.json("plan", SHAFT))

    def test_the_plates_hold_each_stl_once_and_exactly(self):
        files = self.split("--pins", "2", "--kind", "common_base", profile={"bed_width_mm": 70, "bed_depth_mm": 50})
        placed = [item for plate in self.plates() for item in plate_corners(plate).items()]
        self.assertGreater(len(self.plates()), 1)
        self.assertIn("pins.stl", files)
        self.assertEqual(sorted(placed),
                         sorted((name[:-4], stl_corners(data)) for name, data in files.items() if name.endswith(".stl")))
        for plate in self.plates():
            self.assertEqual(list(object_settings(plate)), list(plate_corners(plate)))

    def test_copies_lie_where_the_plan_says(self):
        files = self.split("--pins", "1", "--copies", "9")
        plan = json.loads(files["plan.json"])["plan"]
        self.assertEqual((plan["copies"], len(plan["plates"])), (9, len(self.plates())))
        self.assertEqual(sorted(item["name"] for plate in plan["plates"] for item in plate), sorted(["A", "B", "pins"] * 9))
        first = {item["name"]: item["transform"] for plate in reversed(plan["plates"]) for item in reversed(plate)}
        for listed, plate in zip(plan["plates"], self.plates()):
            items = list(ElementTree.fromstring(plate.read("3D/3dmodel.model")).iterfind(".//{*}item"))
            self.assertEqual(len(items), len(listed))
            for entry, item in zip(listed, items):
                move = [float(word) for word in item.get("transform").split()]
                for row in range(3):
                    for column in range(4):
                        moved = sum(move[3 * k + row] * first[entry["name"]][k][column] for k in range(4))
                        self.assertAlmostEqual(moved, entry["transform"][row][column], 3)

    def test_dowels_are_bought_and_not_printed(self):
        files = self.split("--dowel", "2x4", part=ROOT / "models/round-shaft.stl")
        self.assertEqual(set(files), USUAL)
        pins = json.loads(files["plan.json"])["plan"]["pins"]
        self.assertEqual(len(pins.pop("sites")), 2)
        self.assertEqual(pins, {"section": "round", "width_mm": 2, "length_mm": 4, "plate": None})

    def test_a_piece_that_fits_no_plate_is_on_none(self):
        files = self.split(profile={"bed_width_mm": 5, "bed_depth_mm": 5, "max_height_mm": 2})
        self.assertIn("A.stl", files)
        self.assertEqual(self.plates(), [])

    def test_the_same_bytes_in_any_time_zone(self):
        self.assertEqual(*(self.split("--pins", "1", out=zone, env=os.environ | {"TZ": zone}) for zone in ("A+9", "B-13")))
        with zipfile.ZipFile(self.folder / "A+9/plate-1.3mf") as plate:
            self.assertEqual({member.date_time for member in plate.infolist()}, {(2000, 1, 1, 12, 0, 0)})

    def test_halves_get_no_support_and_an_unshrunk_glued_face(self):
        prusa, orca, cura = self.settings(profile={"layer_height_mm": 0.15, "brim_mm": 2.2})
        self.assertEqual((prusa["support_material"], orca["enable_support"], cura["support_enable"]), ("0", "0", False))
        for table in (prusa, orca, *object_settings(self.plates()[0]).values()):
            self.assertEqual([table[key] for key in ("layer_height", "brim_width", "elefant_foot_compensation")],
                             ["0.15", "2.2", "0"])
        self.assertEqual([cura[key] for key in ("layer_height", "brim_line_count", "xy_offset_layer_0")], [0.15, 5, 0])
        self.assertEqual((prusa["complete_objects"], orca["print_sequence"]), ("0", "by layer"))

    def test_each_slicer_gets_the_angle_in_its_own_terms(self):
        for overhang, threshold, angle in [(45, "44", 46), (30.5, "58", 31.5), (0, "89", 1), (89, "1", 89.5)]:
            prusa, orca, cura = self.settings("--kind", "whole", "--strict", "--set", "allow_across=false", "--overhang", str(overhang),
                                              part=ROOT / "models/i-beam.stl", profile={"brim_mm": 0})
            self.assertEqual((prusa["support_material_threshold"], orca["support_threshold_angle"], cura["support_angle"]),
                             (threshold, threshold, angle))
            self.assertEqual((prusa["support_material"], orca["enable_support"], cura["support_enable"]), ("1", "1", True))
            self.assertEqual((prusa["elefant_foot_compensation"], cura["xy_offset_layer_0"]), ("0.2", -0.2))
            self.assertEqual((prusa["brim_type"], orca["brim_type"], cura["adhesion_type"]), ("no_brim", "no_brim", "none"))

    def test_a_head_turns_sequential_printing_on(self):
        prusa, orca, cura = self.settings(profile={"head_outline_mm": HEAD, "gantry_height_mm": 25})
        self.assertEqual([prusa[key] for key in ("complete_objects", "extruder_clearance_radius", "extruder_clearance_height")],
                         ["1", "12", "25"])
        self.assertEqual((orca["print_sequence"], cura["print_sequence"]), ("by object", "one_at_a_time"))

    def test_the_profile_of_a_plan_gives_the_same_export(self):
        self.write("printer.ini", "bed_shape = -90x0,0x-90.5,90x0,0x90.5\ncomplete_objects = 1\n")
        first = self.split("--profile", "printer.ini")
        again = self.split(out="again", profile=json.loads(first["plan.json"])["profile"])
        for files in first, again:  # only the first warns of what printer.ini leaves out
            files["plan.json"] = json.loads(files["plan.json"]) | {"warnings": []}
            del files["plan.html"], files["plan.svg"]
        self.assertEqual([name for name in first | again if first.get(name) != again.get(name)], [])

    def test_names_stay_text(self):
        name = b"<a b=\"'&\n; post_process = x\n\x01\xff]]>.stl"
        shutil.copy(SHAFT, os.fsencode(self.folder) + b"/" + name)
        files = self.split(part=name, profile={"name": "</svg>\npost_process = x"})
        ElementTree.fromstring(files["plan.svg"])
        (plate,) = self.plates()
        title = ElementTree.fromstring(plate.read("3D/3dmodel.model")).find("{*}metadata[@name='Title']")
        self.assertEqual(title.text, "<a b=\"'&\n; post_process = x\n??]]>.stl")
        for text in (files[name] for name in SETTINGS):
            self.assertNotIn(b"post_process", text)

    def test_nothing_is_replaced_without_force(self):
        (self.folder / "out").mkdir()
        self.write("out/B.stl", "mine")
        self.fails(1, "out/B.stl: it exists already: --force", "split", SHAFT, "--out", "out")
        self.assertEqual(self.contents(), {"B.stl": b"mine"})
        self.assertEqual(self.split("--force"), self.split(out="fresh"))

    def test_force_removes_what_is_stale_and_spares_the_users_files(self):
        old = self.split("--pins", "2", "--kind", "common_base", profile={"bed_width_mm": 70, "bed_depth_mm": 50})
        self.assertLess({"pins.stl", "plate-2.3mf"}, set(old))
        mine = {"A-kept.stl": old["A1.stl"], "plate-99.3mf": old["plate-1.3mf"], "Z.stl": b"mine", "A.gcode": b"G28"}
        for name, data in mine.items():
            self.write(f"out/{name}", data)
        for name in USUAL & set(old):
            (self.folder / "out" / name).unlink()
        self.fails(1, "left from an earlier export", "split", SHAFT, "--out", "out")
        self.assertEqual(self.split("--force"), self.split(out="fresh") | mine)

    def test_inputs_are_never_overwritten(self):
        old = self.split("--pins", "1")
        (self.folder / "link.stl").symlink_to("out/A.stl")
        for part in ("out/A.stl", "link.stl", "out/pins.stl"):
            self.fails(2, "it is an input", "split", part, "--out", "./out", "--force")
        self.fails(2, "it is an input", "split", SHAFT, "--out", "out", "--force", "--profile", "out/prusaslicer.ini")
        with open(self.folder / "out/B.stl", "rb") as part:
            self.run_it("split", "-", "--out", "out", "--force", status=2, input=None, stdin=part)
        self.assertEqual(self.contents(), old)

    def test_a_link_is_replaced_and_not_followed(self):
        (self.folder / "out").mkdir()
        (self.folder / "out/A.stl").symlink_to(self.folder / self.write("precious", "mine"))
        self.assertEqual(self.split("--force"), self.split(out="fresh"))
        self.assertEqual((self.folder / "precious").read_text(), "mine")

    def test_a_full_disk_leaves_all_as_it_was(self):
        old = self.split("--kind", "whole")
        sizes = sorted(len(data) for data in self.split(out="fresh").values())
        for most in (0, sizes[-3] - 1, sizes[-1] - 1):
            for out in ("out", "new/er"):
                done = self.run_it("split", SHAFT, "--out", out, "--force", status=1,
                                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most)))
                self.assertIn(b"cannot write it: File too large", done.stderr)
            self.assertEqual(self.contents(), old)
            self.assertFalse((self.folder / "new").exists())

    def spoilt(self, rename, raised, status):
        if not (self.folder / "spoiler.so").exists():
            subprocess.run(["cc", "-shared", "-fPIC", "-o", "spoiler.so", self.write("spoiler.c", SPOILER)],
                           cwd=self.folder, check=True)
        sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        return self.split("--force", status=status, env=os.environ | {
            "LD_PRELOAD": "./spoiler.so", "SPOILT": str(rename), "SIGNAL": str(int(raised)), "ASAN_OPTIONS": sanitizer})

    def test_a_failure_at_any_rename_is_undone(self):
        old = self.split("--pins", "1")
        for rename in range(1, len(old) + len(USUAL) + 1):
            self.assertEqual(self.spoilt(rename, 0, 1), old)

    def test_an_interrupt_waits(self):
        new = self.split(out="fresh")
        self.split("--pins", "1")
        self.assertEqual(self.spoilt(3, signal.SIGTERM, -signal.SIGTERM), new)

    def test_exports_into_one_folder_take_turns(self):
        runs = [subprocess.Popen([PROGRAM, "split", SHAFT, "--out", self.folder / "out"], stderr=subprocess.DEVNULL)
                for _ in range(3)]
        self.assertEqual(sorted(run.wait(200) for run in runs), [0, 1, 1])
        self.assertEqual(self.contents(), self.split(out="fresh"))

    def test_an_unmet_requirement_still_writes_the_files(self):
        files = self.split("--kind", "whole", "--require-support-free", part="-", input=SHAFT.read_bytes(), status=3)
        self.assertEqual(set(files), USUAL - {"B.stl"})

    def test_wrong_usage_and_bad_places(self):
        self.fails(2, "needs --out", "split", SHAFT)
        for pins in ("-1", "1.5", "two"):
            self.fails(2, "whole number", "split", SHAFT, "--out", "out", "--pins", pins)
        self.fails(1, "none.stl", "split", "none.stl", "--out", "out")
        self.assertEqual(self.contents("."), {})
        for out in ("file", "file/out"):
            self.fails(1, f"{out}: cannot write it: Not a directory", "split", SHAFT, "--out", self.write("file", "") + out[4:])
        (self.folder / "out/A.stl").mkdir(parents=True)
        self.fails(1, "A.stl: it is in the way", "split", SHAFT, "--out", "out", "--force")


unittest.main()
