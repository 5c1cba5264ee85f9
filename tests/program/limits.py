"""What is past a limit is refused at once, under caps on memory and processor time."""

import json
import math
import resource
import struct
import unittest

from harness import PROGRAM, SHAFT, Program

MIB = 1 << 20
# AddressSanitizer reserves terabytes of addresses, so there the cap is on what is resident.
SANITIZED = b"__asan_init" in PROGRAM.read_bytes()


def capped(mebibytes, seconds):
    """The options that run the program under these caps."""

    def apply():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        if not SANITIZED:
            resource.setrlimit(resource.RLIMIT_AS, (mebibytes * MIB, mebibytes * MIB))

    watch = f"max_allocation_size_mb={mebibytes}:hard_rss_limit_mb={100 + 3 * mebibytes}:allocator_may_return_null=1"
    return {"preexec_fn": apply, "env": {"ASAN_OPTIONS": watch + ":abort_on_error=1"}}


class Limits(Program):
    def refuses(self, cause, *words, mebibytes=64, seconds=5, **options):
        done = self.run_it(*words, status=1, **capped(mebibytes, seconds), **options)
        self.assertEqual(done.stdout, b"")
        self.assertIn(cause, done.stderr.decode())

    def sparse(self, name, start, size):
        with open(self.folder / name, "wb") as file:
            file.write(start)
            file.truncate(size)
        return name

    def test_a_header_that_claims_four_billion_facets_allocates_nothing(self):
        whole = SHAFT.read_bytes()
        for count in 0xFFFFFFFF, 4_000_000_000, 100_000_000:
            part = self.write("liar.stl", whole[:80] + struct.pack("<I", count) + whole[84:-7])
            self.refuses("liar.stl: ", "plan", part)
            self.refuses("liar.stl: ", "visible", part)
            self.refuses("standard input: ", "plan", "-", input=(self.folder / part).read_bytes())

    def test_files_that_are_too_large_are_not_read(self):
        facets = 42_000_000
        many = self.sparse("many.stl", bytes(80) + struct.pack("<I", facets), 84 + 50 * facets)
        self.refuses("limit", "plan", many)
        self.refuses("limit", "plan", self.sparse("huge.stl", b"solid a\n" * 999, 9 << 30))
        self.refuses("limit", "offset", "--delta=1", self.sparse("huge.json", b'{"rings":', 3 << 30))
        self.refuses("limit", "plan", SHAFT, "--profile", "huge.json")

    def test_an_endless_profile_is_given_up(self):
        self.refuses("limit is 4 MiB", "plan", SHAFT, "--profile", "/dev/zero")

    def test_a_piece_that_needs_over_64_lengths_is_planned_with_a_warning(self):
        section = self.write("bar.json", '{"rings": [[[0, 0], [9, 0], [9, 9], [0, 9]]]}')
        plan = json.loads(self.run_it("plan", section, "--length=100000").stdout)
        self.assertIn("does_not_fit", [warning["code"] for warning in plan["warnings"]])
        self.assertLessEqual(len(plan["plan"]["pieces"]), 64)

    def test_deep_nesting(self):
        deep = self.write("deep.json", '{"a":' + "[" * MIB)
        self.refuses("nested too deeply: the limit is 64 levels", "visible", deep)
        self.refuses("nested too deeply: the limit is 64 levels", "plan", SHAFT, "--profile", deep)
        self.refuses("nested too deeply: the limit is 64 levels", "report", deep, "--csv", "out.csv")

    def test_coordinates_and_numbers(self):
        facet = "solid\nfacet normal 0 0 0 outer loop vertex {} 0 0 vertex 0 1 0 vertex 0 0 1 endloop endfacet\n"
        ring = '{{"rings": [[[{}, 0], [0, 1], [0, 0]]]}}'
        for number, of_part, of_shape in (
            ("2e12", "1e+12 mm", "1e+12 mm"),
            ("1e999", "line 2", "too large"),
            ("0." + "1" * MIB, "line 2", "over 1100 digits"),
        ):
            self.refuses(of_part, "plan", self.write("far.stl", facet.format(number)))
            self.refuses(of_shape, "visible", self.write("far.json", ring.format(number)))

    def test_arcs_that_would_take_too_many_chords(self):
        discs = [[[3e9 * k, 0, 1], [3e9 * k + 2e9, 0, 1]] for k in range(300)]
        self.refuses("too many corners", "visible", self.write("discs.json", json.dumps({"rings": discs})))

    def test_too_little_memory_is_an_error(self):
        if SANITIZED:
            self.skipTest("the sanitizer's cap is no cap on allocations in sum")
        self.refuses("out of memory", "visible", self.write("big.json", '{"rings":[[' + "[0,0]," * 4_000_000))

    def test_a_large_shape_is_read_and_written_within_the_caps(self):
        count = 100_000
        ring = [[50 * math.cos(math.tau * k / count), 50 * math.sin(math.tau * k / count)] for k in range(count)]
        shape = self.write("disc.json", json.dumps({"rings": [ring]}))
        done = self.run_it("offset", shape, "--delta=0", "--jobs=1", "--svg=disc.svg", **capped(100, 20))
        self.assertEqual(sorted(json.loads(done.stdout)["rings"][0]), sorted(ring))
        self.assertLess((self.folder / "disc.svg").stat().st_size, MIB)


if __name__ == "__main__":
    unittest.main()
