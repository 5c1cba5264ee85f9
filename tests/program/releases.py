"""What each release wrote or read, as kept in tests/releases, still means the same."""

import csv
import io
import json
import os
import re
import subprocess
import unittest

from harness import PROGRAM, ROOT, SHAFT, Program, validate

RELEASES = ROOT / "tests/releases"


def fields(value, path=""):
    """The path and the type of everything in a JSON value."""
    if isinstance(value, dict):
        return {field for key, item in value.items() for field in fields(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {field for item in value for field in fields(item, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


class Releases(Program):
    def stored(self, pattern):
        paths = sorted(RELEASES.glob(f"*/{pattern}"))
        self.assertTrue(paths)
        return [(path, json.loads(path.read_text())) for path in paths]

    def test_plans_fit_the_schema_and_open_in_a_report(self):
        for path, plan in self.stored("*plan.json"):
            validate(plan)
            (row,) = csv.DictReader(io.StringIO(self.run_it("report", path).stdout.decode()))
            self.assertEqual((row["file"], row["kind"]), (plan["source"]["file"], plan["plan"]["kind"]))
            self.assertEqual(float(row["volume_mm3"]), plan["part"]["volume_mm3"])

    def test_a_fresh_plan_has_every_field_of_a_stored_one(self):
        for _, plan in self.stored("*plan.json"):
            fresh = self.json("plan", ROOT / "models" / plan["source"]["file"], "--kind", plan["plan"]["kind"])
            missing = fields(plan | {"alternatives": []}) - fields(fresh)
            filled = {(path, "NoneType") for path, _ in fields(fresh)}
            self.assertEqual(missing - filled, set())

    def test_a_stored_plan_is_followed(self):
        for path, plan in self.stored("*plan.json"):
            fresh = self.json("plan", ROOT / "models" / plan["source"]["file"], "--follow", path)["plan"]
            self.assertEqual(fresh["kind"], plan["plan"]["kind"])
            for key, field in ("cuts", "normal"), ("pieces", "build_direction"):
                for now, then in zip(fresh[key], plan["plan"][key], strict=True):
                    self.assertAlmostEqual(sum(a * b for a, b in zip(now[field], then[field])), 1)

    def test_results_of_a_batch_open_whole(self):
        paths = sorted(RELEASES.glob("*/results.jsonl"))
        self.assertTrue(paths)
        for path in paths:
            rows = csv.DictReader(io.StringIO(self.run_it("report", path).stdout.decode()))
            stored = map(json.loads, path.read_text().splitlines())
            self.assertEqual([(row["file"], row["kind"] or row["error"]) for row in rows],
                             [(line["source"]["file"], line["plan"]["kind"] if "plan" in line else line["error"]["code"])
                              for line in stored])

    def test_profiles_keep_their_values(self):
        for path, profile in self.stored("profile.json"):
            used = self.json("plan", SHAFT, "--profile", path)["profile"]
            self.assertEqual({key: used[key] for key in profile}, profile)

    def test_commands_keep_their_flags(self):
        paths = sorted(RELEASES.glob("*/flags.txt"))
        self.assertTrue(paths)
        for path in paths:
            for command, *flags in map(str.split, path.read_text().splitlines()):
                listed = re.findall(r"^ +(?:-., )?(--[a-z-]+)", self.run_it(command, "--help").stdout.decode(), re.M)
                self.assertEqual(set(flags) - set(listed), set(), command)

    def call(self, *words):
        done = subprocess.run(words, cwd=self.folder, capture_output=True, text=True, timeout=200,
                              env=os.environ | {"LD_LIBRARY_PATH": str(PROGRAM.parent)})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_a_program_built_on_a_releases_headers_runs_with_todays_shared_library(self):
        """client.txt is what it printed with the release's own library, less the layout of the structs."""
        library = PROGRAM.parent / "libterracut.so.0"
        symbols = self.call("nm", "--dynamic", library).split()
        sanitizers = ["-fsanitize=address,undefined"] * ("__asan_init" in symbols)
        sources = sorted(RELEASES.glob("*/client.c"))
        self.assertTrue(sources)
        for source in sources:
            headers = "".join(path.read_text() for path in source.parent.glob("include/terracut/*.h"))
            self.assertLessEqual(set(re.findall(r"^TC_API [^(]*?(\w+)\(", headers, re.M)), set(symbols))
            printed = []
            for include in source.parent / "include", ROOT / "include":
                self.call("cc", "-std=c99", "-Wall", "-Werror", *sanitizers, f"-I{include}", source, library, "-o", "client")
                printed.append(self.call("./client", *(source.parent / name for name in ("d-shaft.stl", "results.jsonl"))).splitlines())
            self.assertEqual(*printed)
            then = (source.parent / "client.txt").read_text().splitlines()
            self.assertEqual([line for line in printed[0] if line in then], then)


unittest.main()
