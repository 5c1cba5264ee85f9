"""3MF, OBJ, DXF, STEP and slicers' presets, as the program meets them."""

import io
import json
import math
import os
import pty
import shutil
import subprocess
import unittest
import zipfile

from harness import PROGRAM, ROOT, SHAFT, Program
from limits import MIB, capped

QUADS = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
PRODUCTION = 'xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p"'


def corners(low, high):
    return [[(low, high)[i >> k & 1][k] for k in range(3)] for i in range(8)]


def mesh(*boxes):
    points = "".join('<vertex x="{}" y="{}" z="{}"/>'.format(*p) for box in boxes for p in corners(*box))
    facets = "".join(f'<triangle v1="{8 * n + q[0]}" v2="{8 * n + q[k]}" v3="{8 * n + q[k + 1]}"/>'
                     for n in range(len(boxes)) for q in QUADS for k in (1, 2))
    return f"<mesh><vertices>{points}</vertices><triangles>{facets}</triangles></mesh>"


def components(*attributes):
    return "<components>" + "".join(f"<component {each}/>" for each in attributes) + "</components>"


def model(objects, items=('objectid="1"',), root=""):
    resources = "".join(f'<object id="{i + 1}">{body}</object>' for i, body in enumerate(objects))
    return f"<model {root}><resources>{resources}</resources><build>{''.join(f'<item {i}/>' for i in items)}</build></model>"


def package(root, others=()):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, text in [("3D/3dmodel.model", root), *dict(others).items()]:
            archive.writestr(name, text)
    return data.getvalue()


def obj(*boxes):
    faces = "".join("f " + " ".join(str(i - 8) for i in quad) + "\n" for quad in QUADS)
    return "".join("g box\n" + "".join("v {} {} {}\n".format(*p) for p in corners(*box)) + faces for box in boxes)


def project(volumes, items=('objectid="1"',)):
    """A project of PrusaSlicer with one object, from pairs of a type and a box."""
    config = "".join(f'<volume firstid="{12 * i}" lastid="{12 * i + 11}"><metadata key="volume_type" value="{kind}"/></volume>'
                     for i, (kind, _) in enumerate(volumes))
    return package(model([mesh(*(box for _, box in volumes))], items),
                   {"Metadata/Slic3r_PE_model.config": f'<config><object id="1">{config}</object></config>'})


def moved(x, y, z):
    return f'objectid="1" transform="1 0 0 0 1 0 0 0 1 {x} {y} {z}"'


def dxf(entities, blocks="", units=4, layers="", header=""):
    text = (f"0 SECTION 2 HEADER {header} 9 $INSUNITS 70 {units} 0 ENDSEC 0 SECTION 2 TABLES {layers} 0 ENDSEC "
            f"0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF")
    return "\n".join(text.split()) + "\n"


def lines(*points):
    return "".join(f" 0 LINE 10 {a[0]} 20 {a[1]} 11 {b[0]} 21 {b[1]} " for a, b in zip(points, points[1:]))


def polyline(*points, closed=1):
    return f" 0 LWPOLYLINE 70 {closed} " + "".join(f"10 {x} 20 {y} " for x, y in points)


def rectangle(left, bottom, right, top):
    return polyline((left, bottom), (right, bottom), (right, top), (left, top))


BAR = (0, 0, 0), (60, 10, 8)
SQUARE = lines((0, 0), (20, 0), (20, 20), (0, 20), (0, 0))


class Reading(Program):
    def check(self, content, volume, *words, warnings=None, within=1e-6):
        report = self.json("inspect", self.write("part", content), *words)
        self.assertAlmostEqual(report["part"]["volume_mm3"] / volume, 1, delta=within)
        if warnings is not None:
            self.assertEqual([w["code"] for w in report["warnings"] if w["code"] not in ("axis_unclear", "several_bodies")], warnings)
        return report

    def refuses(self, cause, content, *words):
        done = self.run_it("inspect", self.write("part", content), *words, status=1, **capped(128, 10))
        self.assertRegex(done.stderr.decode(), f"^terracut: part: .*{cause}")


class Packages(Reading):
    def test_units_and_their_override(self):
        report = self.check(package(model([mesh(BAR)], root='unit="centimeter"')), 4800e3, warnings=[])
        self.assertEqual(report["source"]["units"], "cm")
        self.check(package(model([mesh(BAR)], root='unit="inch"')), 4800, "--units=mm", warnings=["units"])
        self.refuses("unit", package(model([mesh(BAR)], root='unit="cubit"')))

    def test_mirrored_components_in_another_part(self):
        inner = components('p:path="/3D/My%20Part.model" objectid="1" transform="-2 0 0 0 1 0 0 0 1 0 0 0"')
        items = ['objectid="1"', 'objectid="1" transform="0 1 0 -1 0 0 0 0 1 50 0 0"']
        content = package(model([inner], items, PRODUCTION), {"3D/my part.model": model([mesh(BAR)], ())})
        self.check(content, 4 * 4800, warnings=[])
        self.assertEqual(self.json("inspect", "-", input=content)["part"]["bodies"], 2)

    def test_roles_of_triangles_and_of_components(self):
        boxes = BAR, ((50, -5, -5), (200, 15, 15)), ((0, 0, 0), (30, 30, 30))
        volumes = list(zip(["ModelPart", "NegativeVolume", "SupportBlocker"], boxes))
        # The first item's negative part covers the second item, which it must spare.
        self.check(project(volumes, [moved(0, 0, 0), moved(100, 0, 0)]), 2 * 4000, warnings=["meshes_left_out"])
        parts = "".join(f'<part id="{i + 2}" subtype="{kind}_part"/>' for i, kind in enumerate(["normal", "negative", "modifier"]))
        objects = [components(*(f'objectid="{i}"' for i in (2, 3, 4))), *map(mesh, boxes)]
        settings = {"Metadata/model_settings.config": f'<config><object id="1">{parts}</object></config>'}
        self.check(package(model(objects), settings), 4000, warnings=["meshes_left_out"])

    def test_a_negative_volume_cuts_only_what_comes_before_it(self):
        bar, end = ("ModelPart", BAR), ("NegativeVolume", ((50, -5, -5), (200, 15, 15)))
        peg, tip = ("ModelPart", ((40, 0, 0), (70, 5, 8))), ("NegativeVolume", ((65, -5, -5), (200, 15, 15)))
        self.check(project([end, bar]), 4800, warnings=[])
        self.check(project([bar, end, peg]), 4000 + 800, warnings=["bodies_united"])
        self.check(project([bar, end, peg, tip]), 4000 + 600, warnings=["bodies_united"])
        everything = "NegativeVolume", ((-9, -9, -9), (99, 99, 99))
        self.check(project([bar, everything, peg]), 1200, warnings=[])
        self.refuses("leave nothing", project([bar, everything]))

    def test_objects_that_are_switched_off(self):
        items = [moved(0, 0, 0) + ' printable="1"', moved(0, 50, 0) + ' printable="0"', moved(0, 99, 0) + ' printable="false"']
        self.check(project([("ModelPart", BAR)], items), 4800, warnings=["objects_left_out"])
        self.refuses("switched off", project([("ModelPart", BAR)], items[1:]))

    def test_curas_blockers_and_modifiers(self):
        group = components('objectid="1"', 'objectid="2"')
        for key in "anti_overhang_mesh", "cutting_mesh", "infill_mesh", "support_mesh":
            for form in ('<metadatagroup><metadata name="cura:{}">{}</metadata></metadatagroup>',
                         '<settings><setting key="{}">\n  {}\n</setting></settings>'):
                objects = [form.format(key, False) + mesh(BAR), form.format(key, True) + mesh(((0, 0, 0), (30, 30, 30))), group]
                self.check(package(model(objects, ['objectid="3"'])), 4800, warnings=["meshes_left_out"])

    def test_only_a_project_has_a_bed_to_sink_into(self):
        bar = [("ModelPart", BAR)]
        self.check(project(bar, [moved(0, 0, -2)]), 3600, warnings=["sunk"])
        for height in -0.001, -20:
            self.check(project(bar, [moved(0, 0, height)]), 4800, warnings=[])
        plain = model([mesh(BAR)], [moved(0, 0, -2)])
        self.check(package(plain), 4800, warnings=[])
        cura = plain.replace("<resources>", '<metadata name="Application">UltiMaker Cura</metadata><resources>')
        self.check(package(cura), 3600, warnings=["sunk"])

    def test_several_plates_and_sliced_ones(self):
        plates = "<plate><model_instance/><model_instance/></plate><plate/><plate><model_instance/></plate>"
        content = package(model([mesh(BAR)], [moved(0, 0, 0), moved(0, 50, 0), moved(300, 0, 0)]),
                          {"Metadata/model_settings.config": f"<config>{plates}</config>"})
        self.assertIn("has 2 plates", str(self.check(content, 3 * 4800, warnings=["several_plates"])["warnings"]))
        self.refuses("sliced", package(model([], ()), {"Metadata/plate_1.gcode": "G28"}))
        self.check(package(model([mesh(BAR)]), {"Metadata/plate_1.gcode": "G28"}), 4800, warnings=[])

    def test_our_plates_read_back_whole_and_batch_passes_them_over(self):
        self.run_it("split", SHAFT, "--out", "parts/kit")
        pieces = json.loads((self.folder / "parts/kit/plan.json").read_text())["plan"]["pieces"]
        plate = (self.folder / "parts/kit/plate-1.3mf").read_bytes()
        report = self.check(plate, sum(piece["volume_mm3"] for piece in pieces), within=1e-4)
        self.assertEqual(report["part"]["bodies"], len(pieces))
        for stl in self.folder.glob("parts/kit/*.stl"):
            stl.unlink()
        for name, content in ("a.3MF", package(model([mesh(BAR)]))), ("b.obj", obj(BAR)), ("c.dxf", dxf(SQUARE)):
            self.write(f"parts/{name}", content)
        for words, count in ((), 2), (("--length=50",), 3):
            found = [json.loads(line)["source"]["file"] for line in self.run_it("batch", "parts", *words).stdout.splitlines()]
            self.assertEqual(found, ["parts/a.3MF", "parts/b.obj", "parts/c.dxf"][:count])

    def test_a_model_of_several_chunks(self):
        padded = model([mesh(BAR)]).replace("<triangle ", "".join(f"<a b='{i}'/>" for i in range(40000)) + "\n<triangle ")
        for threads in 1, 2:
            self.assertEqual(self.json("plan", self.write("part", package(padded)), f"--threads={threads}")["part"]["volume_mm3"], 4800)
        self.refuses("line 13: mismatched tag", package(padded.replace("</mesh>", "")))

    def test_damage_is_named(self):
        whole = model([mesh(BAR)])
        self.refuses("damaged or cut short", package(whole)[:-30])
        self.refuses("3dmodel.model, line 1: a triangle has vertex 8", package(whole.replace('v3="7"', 'v3="8"')))
        self.refuses("line 1: x must be a finite number", package(whole.replace('x="60"', 'x="NaN"')))
        self.refuses("object 7", package(model([mesh(BAR)], ['objectid="7"'])))
        self.refuses("no triangles", package(model([mesh(BAR)], ())))
        self.refuses("beamlattice", package(model([mesh(BAR)], root='xmlns:b="/beamlattice/" requiredextensions="b"')))

    def test_limits(self):
        self.refuses("document type", package('<!DOCTYPE model [<!ENTITY a "aaaa">]>' + model([mesh(BAR)])))
        self.refuses("hold themselves", package(model([components('objectid="1"')])))
        doubling = [components(*[f'objectid="{i + 2}"'] * 2) for i in range(30)]
        self.refuses("repeat too often", package(model([*doubling, mesh(BAR)])))
        self.refuses("nest too deeply", package("<model>" + "<a>" * 100000))
        self.refuses("tag is too long", package('<model a="' + "a" * 9 * MIB))
        self.refuses("unpacks to too much", package(b"<model>" + b" " * 50 * MIB))
        liar = bytearray(package(b"<model>" + b" " * MIB))
        liar[liar.rindex(b"PK\1\2") + 26] = 0
        self.refuses("more than the archive says", bytes(liar))


class Polygons(Reading):
    def test_groups_make_one_part(self):
        self.check(obj(BAR, ((0, 20, 0), (60, 30, 8))), 9600, warnings=[])
        self.check(obj(BAR), 4800, "--length=9", warnings=["length"])

    def test_faults_name_their_line(self):
        self.refuses("line 16: a face has point 9, but there are only 8", obj(BAR) + "f 1 2 9\n")
        self.refuses("line 16: expected the number of a point", obj(BAR) + "f 1 2 -9\n")
        self.refuses("line 16: a face has only 2 corners", obj(BAR) + "f 1 2")
        self.refuses("free-form", obj(BAR) + "surf 0 1 0 1 1 2 3 4\n")

    def test_formats_that_are_not_read_are_named(self):
        for name, content in (("PLY", "ply\nformat ascii 1.0\n"), ("SVG", '<?xml version="1.0"?>\n<svg/>'),
                              ("binary DXF", b"AutoCAD Binary DXF\r\n\x1a\0" + bytes(99)), ("DWG", b"AC1032" + bytes(99))):
            self.refuses(f"this is an? {name}", content)


class Sections(Reading):
    def area(self, drawing, area, *words, warnings=()):
        return self.check(drawing, 100 * area, "--length=100", *words, warnings=list(warnings), within=5e-4)

    def test_each_kind_of_curve(self):
        self.area(dxf(SQUARE + "0 CIRCLE 10 10 20 10 40 5 0 DIMENSION 10 1 20 1 0 TEXT 1 a"), 400 - 25 * math.pi)
        self.area(dxf("0 LWPOLYLINE 70 1 10 0 20 0 10 20 20 0 42 1 10 20 20 20 10 0 20 20"), 400 + 50 * math.pi)
        self.area(dxf("0 ELLIPSE 11 12 21 9 40 0.4 41 0 42 3.14159265358979" + lines((12, 9), (-12, -9))), 45 * math.pi)
        quarter = f"0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 {0.5**0.5} 41 1 10 20 20 0 10 20 20 20 10 0 20 20"
        self.area(dxf(quarter + lines((0, 20), (0, 0), (20, 0))), 100 * math.pi)
        through = "".join(f" 11 {20 * math.cos(k * math.tau / 24)} 21 {20 * math.sin(k * math.tau / 24)}" for k in range(24))
        self.area(dxf("0 SPLINE 70 1" + through), 400 * math.pi)
        self.area('{"rings": [[[0, 0], [20, 0, 1], [20, 20], [0, 20]]]}', 400 + 50 * math.pi)

    def test_mirrors_blocks_and_units(self):
        open_box = lines((20, 0), (0, 0), (0, 20), (20, 20))
        self.area(dxf(open_box + "0 ARC 10 -20 20 10 40 10 50 90 51 270 230 -1"), 400 + 50 * math.pi)
        blocks = "0 BLOCK 2 Hole 10 3 20 3 0 CIRCLE 10 3 20 3 40 2 0 ENDBLK"
        holes = "0 INSERT 2 HOLE 10 5 20 5 41 -1.5 70 2 71 2 44 10 45 10"
        self.area(dxf(SQUARE + holes, blocks), 400 - 24 * math.pi)
        self.assertEqual(self.area(dxf(SQUARE, units=1), 400 * 25.4**2)["source"]["units"], "in")
        self.area(dxf(SQUARE, units=6), 400, "--units=mm", warnings=["units"])
        self.area(dxf(SQUARE, units=6), 400e6, warnings=["units"])

    def test_untidy_drawings(self):
        self.area(dxf(SQUARE + lines((20, 0), (0, 0), (0, 0))), 400)
        self.area(dxf(lines((0, 0), (20, 0), (20, 20), (0, 20), (0, 0.01))), 400, warnings=["gaps_closed"])
        layers = "0 LAYER 2 axes 6 CENTER2 0 LAYER 2 off 62 -7"
        self.area(dxf(SQUARE + "0 LINE 8 axes 11 30 0 LINE 8 off 21 30 0 LINE 67 1 11 9", layers=layers), 400, warnings=["entities_left_out"])

    def test_what_is_drawn_twice_counts_once_however_it_is_divided(self):
        for again in (SQUARE, lines((5, 0), (12, 0)), polyline((20, 20), (20, 0), (10, 0), (0, 0), (0, 20)),
                      polyline((20, 5), (20, 20.00004), (3, 20), closed=0), lines((0, 0), (9, 0)) + lines((20, 0), (7, 0))):
            for first in SQUARE, rectangle(0, 0, 20, 20):
                self.area(dxf(first + again), 400)
                self.area(dxf(again + first), 400)
        self.area(dxf(lines((12, 0), (0, 0), (0, 20), (20, 20), (20, 0), (8, 0))), 400)
        arc = " 0 ARC 10 10 20 10 40 5 50 {} 51 {} ".format
        for hole in arc(0, 200) + arc(170, 20), arc(350, 30) + " 0 CIRCLE 10 10 20 10 40 5 ", arc(90, 270) + arc(270, 90) + arc(10, 350):
            self.area(dxf(SQUARE + hole), 400 - 25 * math.pi)

    def test_a_sheets_border(self):
        profile = rectangle(100, 100, 120, 120) + " 0 CIRCLE 10 110 20 110 40 5 "
        title_block = lines((200, 10), (200, 40), (287, 40)) + lines((200, 25), (287, 25)) + lines((240, 25), (240, 40))
        for sheet in (rectangle(0, 0, 297, 210), lines((0, 0), (215.9, 0), (215.9, 279.4), (0, 279.4), (0, 0)),
                      rectangle(0, 0, 297, 210) + rectangle(20, 10, 287, 200) + title_block):
            self.area(dxf(sheet + profile), 400 - 25 * math.pi, warnings=["border"])
        self.area(dxf(rectangle(20, 10, 287, 200) + profile), 267 * 190 - 400 + 25 * math.pi, warnings=["border"])
        self.area(dxf(rectangle(0, 0, 297, 210)), 297 * 210)
        self.area(dxf(rectangle(0, 0, 120, 120) + rectangle(5, 5, 115, 115)), 2300)

    def test_inches_that_only_the_measurement_tells(self):
        imperial, small = "9 $MEASUREMENT 70 0", rectangle(0, 0, 3, 2)
        self.area(dxf(small, units=0, header=imperial), 6 * 25.4**2, warnings=["units"])
        self.area(dxf(SQUARE, units=0, header=imperial), 400, warnings=["units"])
        self.area(dxf(small, units=0, header=imperial), 6, "--units=mm")
        self.area(dxf(small, units=4, header=imperial), 6)
        self.area(dxf(small, units=0, header="9 $MEASUREMENT 70 1"), 6)

    def test_line_types_come_from_the_table_and_blocks_inherit_from_their_insert(self):
        tables = ("0 LAYER 2 0 62 -7 0 LAYER 2 on 0 LAYER 2 off 62 -7 0 LAYER 2 frozen 70 1 0 LAYER 2 axes 6 Mitte "
                  "0 LTYPE 2 MITTE 49 12 49 -1.5 0 LTYPE 2 DASHBOARD 73 0")
        for own, insert, is_seen in (
            ("8 on 6 Mitte", "8 on", False), ("8 axes", "8 on", False), ("8 axes 6 DASHBOARD", "8 on", True),
            ("8 0", "8 on", True), ("8 0", "8 off", False), ("8 0", "8 axes", False), ("8 on", "8 off", True),
            ("8 on", "8 frozen", False), ("8 on", "8 axes", True), ("8 on 6 ByBlock", "8 axes", False), ("8 on 6 ByBlock", "8 on", True),
        ):
            blocks = f"0 BLOCK 2 hole 0 CIRCLE {own} 10 10 20 10 40 5 0 ENDBLK 0 BLOCK 2 outer 0 INSERT 8 0 6 ByBlock 2 hole 0 ENDBLK"
            for name in "hole", "outer":
                with self.subTest(own=own, insert=insert, name=name):
                    self.area(dxf(SQUARE.replace("LINE", "LINE 8 on") + f"0 INSERT {insert} 2 {name}", blocks, layers=tables),
                              400 - is_seen * 25 * math.pi, warnings=[] if is_seen else ["entities_left_out"])

    def test_faults_and_limits(self):
        self.refuses("--length", dxf(SQUARE))
        for cause, drawing in (
            (r"does not close.*\(0, 0\).*\(0, 3\)", dxf(lines((0, 0), (20, 0), (20, 20), (0, 20), (0, 3)))),
            (r"crosses.*\(20, ", dxf(SQUARE + "0 CIRCLE 10 21 20 10 40 3")),
            ("cut short", dxf(SQUARE)[:-40]),
            ("not parallel", dxf("0 CIRCLE 40 5 220 1 230 0")),
            ("REGION", dxf("0 REGION")),
            ('block "a" is not', dxf("0 INSERT 2 a")),
            ("hold themselves", dxf("0 INSERT 2 a", "0 BLOCK 2 a 0 INSERT 2 a 0 ENDBLK")),
            ("repeat too often", dxf("0 INSERT 2 a 70 30000 71 30000", "0 BLOCK 2 a 0 ENDBLK")),
            ("repeat too often", dxf("0 INSERT 2 0", "".join(f" 0 BLOCK 2 {i}" + f" 0 INSERT 2 {i + 1}" * 9 for i in range(20)) + " 0 BLOCK 2 20")),
        ):
            self.refuses(cause, drawing, "--length=9")

    def test_the_shape_commands_keep_and_write_arcs(self):
        self.write("disc.dxf", dxf("0 CIRCLE 10 1 20 2 40 5"))
        self.assertEqual(json.loads(self.run_it("offset", "disc.dxf", "--delta=2").stdout)["rings"], [[[8, 2, 1], [-6, 2, 1]]])
        self.run_it("offset", self.write("square.dxf", dxf(SQUARE)), "--delta=3", "--dxf=grown.dxf", "-o", "grown.json")
        self.assertEqual((self.folder / "grown.dxf").read_text().count("\n42\n"), 4)
        self.assertEqual(*(self.run_it("simplify", name, "--tolerance=0.1").stdout for name in ("grown.dxf", "grown.json")))
        self.fails(2, "is the input", "offset", "disc.dxf", "--delta=1", "--dxf=disc.dxf")


class Step(Reading):
    """The samples were written by Open CASCADE 7.6."""

    def sample(self, name):
        return (ROOT / "tests/fuzz/corpus/step" / name).read_text()

    def test_a_rod_under_any_name_and_in_any_encoding(self):
        rod = self.sample("rod.step")
        self.write("DrawAppliInit", "exit 1")
        self.check(rod.encode("utf-16"), 1000 * math.pi, within=3e-3, warnings=[])
        self.assertEqual(self.json("inspect", self.write("a; [exit] $b {.stp", rod))["part"]["shape"], "prism")

    def test_without_its_program_the_converter_runs_from_its_library(self):
        rod = self.write("rod.step", self.sample("rod.step"))
        self.assertEqual(self.json("inspect", rod, env=os.environ | {"PATH": str(self.folder)}), self.json("inspect", rod))
        self.write("libTKDraw.so", "no library")
        done = self.run_it("inspect", rod, status=1, env={"PATH": str(self.folder), "LD_LIBRARY_PATH": str(self.folder)})
        self.assertIn(b"install the packages occt-draw and libocct-draw-dev", done.stderr)

    def test_sheets_beside_a_solid_are_left_out(self):
        self.check(self.sample("with-sheet.step"), 1500 * math.pi, within=3e-3, warnings=["sheets_left_out"])
        self.check(self.sample("rod.step").replace("DATA;", "DATA; /* OPEN_SHELL */", 1), 1000 * math.pi, within=3e-3, warnings=[])

    def test_what_is_open_damaged_or_tessellated_is_refused(self):
        self.fails(1, "is not closed", "inspect", self.write("open.step", self.sample("open-box.step")))
        self.fails(1, "could not read it", "inspect", self.write("cut.step", self.sample("rod.step")[:2000]))
        self.refuses("only tessellated", "ISO-10303-21; DATA; #1=TRIANGULATED_FACE('CLOSED_SHELL',#2,3,(),$,(),((1,2,3))); ENDSEC;")


class Presets(Program):
    def preset(self, path, **keys):
        (self.folder / path).parent.mkdir(parents=True, exist_ok=True)
        return self.write(path, json.dumps({"name": path.rsplit("/")[-1][:-5], "from": "system"} | keys))

    def planned(self, *files, words=()):
        report = self.json("plan", self.write("bar.obj", obj(BAR)), *(f"--profile={file}" for file in files), *words)
        return report["profile"], "".join(w["message"] for w in report["warnings"] if w["code"] == "profile")

    def test_presets_inherit_within_their_vendor_and_combine_in_any_order(self):
        self.preset("system/A/machine/common.json", printable_height="111")
        self.preset("system/B/machine/common.json", printable_height="250", extruder_clearance_radius="60",
                    extruder_clearance_height_to_rod="30", printable_area=["0x0", "256x0", "256x256", "0x256"])
        self.preset("system/B/machine/X.json", inherits="common", nozzle_diameter=["0.8"])
        machine = self.preset("user/7/machine/Mine.json", inherits="X")
        process = self.preset("Fine.json", layer_height="0.4", support_threshold_angle="0", line_width="100%", print_sequence="by object")
        for files in (machine, process), (process, machine):
            keys, assumed = self.planned(*files)
            self.assertEqual([keys[k] for k in ("bed_width_mm", "max_height_mm", "overhang_deg", "gantry_height_mm")], [256, 250, 45, 30])
            self.assertEqual(assumed, "")
        self.assertIn("bed_width_mm, bed_depth_mm, max_height_mm, nozzle_mm, head_outline_mm", self.planned(process)[1])
        self.assertIn("give overhang_deg,", self.planned(machine, words=["--set=layer_height_mm=0.1"])[1])
        self.assertEqual(self.planned(machine, self.write("own.json", '{"max_height_mm": 9}'))[0]["bed_width_mm"], 256)
        self.run_it("split", "bar.obj", "--out=kit", "--profile", machine, "--profile", process)
        written = "".join(path.read_text() for path in self.folder.glob("kit/*.json"))
        self.assertIn('"Mine"', written)
        self.assertIn('"Fine"', written)
        self.fails(1, '"gone", which was not found', "plan", SHAFT, "--profile", self.preset("a.json", inherits="gone"))
        self.fails(1, "inherits from itself", "plan", SHAFT, "--profile", self.preset("a.json", inherits="a"))

    def test_the_excluded_area_is_cut_off_the_bed(self):
        keys, _ = self.planned(self.preset("m.json", printable_area=["0x0", "256x0", "256x256", "0x256"],
                                           bed_exclude_area=["0x0", "20x0", "20x20", "0x20"]))
        self.assertEqual(sorted(keys["bed_outline_mm"]), [[0, 40], [0, 256], [40, 0], [256, 0], [256, 256]])

    def test_projects_and_gcode(self):
        config = "; generated\n; bed_shape = 0x0,99x0,99x88,0x88\n; max_print_height = 77\n"
        flat = json.dumps({"printable_area": ["0x0", "99x0", "99x88", "0x88"], "printable_height": "77"})
        for content in (package("", {"Metadata/Slic3r_PE.config": config}), package("", {"Metadata/project_settings.config": flat}),
                        "; max_print_height = 1\n" + "G1 X1 Y1\n" * 600000 + config):
            keys, _ = self.planned(self.write("settings.x", content))
            self.assertEqual([keys["bed_width_mm"], keys["bed_depth_mm"], keys["max_height_mm"]], [99, 88, 77])
        for cause, content in (("binary G-code", b"GCDE\1\0\0\0nozzle_diameter=0.4\n"), ("no settings", ";FLAVOR:Marlin\nG28\n"),
                               ("no settings", package("")), ("Cura", '{"version": 2, "inherits": "fdmprinter"}')):
            self.fails(1, cause, "plan", SHAFT, "--profile", self.write("settings.x", content))

    def test_dialects(self):
        common = "nozzle_diameter = 0.4\nlayer_height = 0.2\nextrusion_width = 200%\nsupport_material_threshold = "
        self.assertEqual(self.planned(self.write("a.ini", common + "0"))[0]["overhang_deg"], 45)
        self.assertEqual(self.planned(self.write("a.ini", common + "25%"))[0]["overhang_deg"], 26)
        keys, _ = self.planned(self.write("a.ini", "first_layer_size_compensation = -0.1\n" + common + "0"))
        self.assertEqual([keys["overhang_deg"], keys["first_layer_compensation_mm"]], [63, 0.1])

    def test_flags_change_keys_in_their_order(self):
        keys, _ = self.planned(words=["--set=bore_mm=3", "--strict", "--set=bridge_mm=.5", "--max-pieces=3", "--set=name=7",
                                      "--set=allow_across=false", "--set=max_height_mm=null", "--set=bed_outline_mm=[[0,0],[300,0],[0,300]]"])
        wanted = {"bore_mm": 0, "bridge_mm": 0.5, "max_pieces": 3, "name": "7", "allow_across": False, "max_height_mm": None, "bed_width_mm": 300}
        self.assertEqual({key: keys[key] for key in wanted}, wanted)
        for cause, flag in ("whole", "--set=max_pieces=2.5"), ("unknown key", "--set=a=1"), ("--set takes", "--set=a"), ("1 to 8", "--max-pieces=9"):
            self.fails(2, cause, "plan", SHAFT, flag)


class Bodies(Program):
    def setUp(self):
        super().setUp()
        (self.folder / "parts").mkdir()
        self.write("parts/bars.obj", obj(*(((0, 20 * k, 0), (60 + k, 20 * k + 10, 8)) for k in range(3))))
        self.write("parts/one.obj", obj(BAR))

    def test_one_body_is_picked(self):
        report = self.json("plan", "parts/bars.obj", "--body=2")
        self.assertEqual([report["source"]["body"], report["part"]["volume_mm3"]], [2, 4880])
        self.fails(2, "3 bodies", "plan", "parts/bars.obj", "--body=4")

    def test_each_body_has_its_line_and_folder_and_is_resumed(self):
        words = "batch", "parts", "--each-body", "-o", "r", "--resume", "--out=kits"
        self.run_it(*words)
        whole = (self.folder / "r").read_bytes()
        found = [json.loads(line) for line in whole.splitlines()]
        self.assertEqual([(line["source"].get("body"), line["part"]["volume_mm3"]) for line in found],
                         [(1, 4800), (2, 4880), (3, 4960), (None, 4800)])
        self.assertEqual(sorted(line["batch"]["folder"] for line in found), sorted(os.listdir(self.folder / "kits")))
        self.assertEqual(len(self.run_it("report", "r").stdout.splitlines()), 5)
        for kept, reused in ((0, 1, 2, 3), 4), ((0, 1, 3), 1), ((1, 2, 3), 1), ((0, 2, 1, 3), 1), ((3, 0, 0, 1, 2), 4):
            self.write("r", b"".join(whole.splitlines(True)[i] for i in kept))
            self.assertIn(f"4 parts, {reused} of them".encode(), self.run_it(*words).stderr)
            self.assertEqual((self.folder / "r").read_bytes(), whole)
        shutil.rmtree(self.folder / "kits" / found[1]["batch"]["folder"])
        self.assertIn(b"4 parts, 1 of them", self.run_it(*words).stderr)
        shards = b"".join(self.run_it(*words[:3], "--out=kits", "--force", f"--shard={k}/2").stdout for k in (1, 2))
        self.assertEqual(sorted(shards.splitlines()), sorted(whole.splitlines()))


class Planning(Program):
    def test_the_page_is_that_of_split(self):
        plan = self.run_it("plan", SHAFT, "--html=page.html").stdout
        self.assertEqual(plan, self.run_it("plan", SHAFT, "--threads=1").stdout)
        self.run_it("split", SHAFT, "--out=kit")
        self.assertEqual((self.folder / "page.html").read_bytes(), (self.folder / "kit/plan.html").read_bytes())

    def test_a_terminal_shows_the_progress_of_a_slow_plan(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([PROGRAM, "plan", "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=theirs) as run:
            os.close(theirs)
            run.stdin.write(b"g padding that fills the pipe, so the program has begun\n" * 4000)
            run.stdin.flush()
            self.assertRaises(subprocess.TimeoutExpired, run.wait, 1.1)
            run.communicate(obj(BAR).encode())
        self.assertRegex(os.read(ours, 9999), rb"^\rPlanning: \d+ %.*\r\x1b\[K")


unittest.main()
