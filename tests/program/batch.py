"""`batch`, as its users meet it: bad files, kills, shards and clusters."""

import contextlib
import json
import os
import pathlib
import pty
import random
import re
import resource
import shutil
import signal
import subprocess
import time
import unittest

import jsonschema
from harness import PROGRAM, ROOT, SHAFT, Program, closed, validate

LINES = json.loads((ROOT / "docs/batch.schema.json").read_text())["$defs"]
FACETS = ["0 0 0, 0 B 0, 10 0 0", "0 0 0, 10 0 0, 0 0 90", "0 0 0, 0 0 90, 0 B 0", "10 0 0, 0 B 0, 0 0 90"]


def wedge(breadth):
    """The STL of a part that is quick to plan."""
    loops = ("".join(f"vertex {corner}\n" for corner in facet.split(", ")) for facet in FACETS)
    facets = "".join(f"facet normal 0 0 0\nouter loop\n{loop}endloop\nendfacet\n" for loop in loops)
    return f"solid\n{facets}endsolid\n".replace("B", str(breadth))


def fnv(data):
    digest = 0xCBF29CE484222325
    for byte in data:
        digest = (digest ^ byte) * 0x100000001B3 % 2**64
    return digest


def parse(output):
    return [json.loads(line) for line in output.decode().split("\n")[:-1]]


def path_of(line):
    exact = line.get("batch", {}).get("path_hex")
    return bytes.fromhex(exact) if exact else line["source"]["file"].encode()


def codes(output):
    return {path_of(line): line.get("error", {}).get("code") for line in parse(output)}


def until(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.001)
    return result


def state_of(process):
    with contextlib.suppress(OSError):
        return pathlib.Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()[0]
    return "Z"


class Batch(Program):
    def catalogue(self, count):
        for i in range(count):
            (self.folder / f"parts/{i % 3}").mkdir(parents=True, exist_ok=True)
            self.write(f"parts/{i % 3}/wedge-{i // 3}.stl", wedge(10 + i))

    def batch(self, *words, **options):
        return self.run_it("batch", *words, **options)

    def read(self, name):
        with contextlib.suppress(FileNotFoundError):
            return (self.folder / name).read_bytes()
        return b""

    def start(self, *words, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
        run = subprocess.Popen([PROGRAM, "batch", *words], cwd=self.folder, **options)
        self.addCleanup(run.wait)
        self.addCleanup(run.kill)
        return run

    def halt_a_worker(self, run):
        """Stops one of the run's workers in the middle of its part, and returns it."""

        def attempt():
            self.assertIsNone(run.poll())
            for worker in map(int, pathlib.Path(f"/proc/{run.pid}/task/{run.pid}/children").read_text().split()):
                with contextlib.suppress(ProcessLookupError):
                    os.kill(worker, signal.SIGSTOP)
                if until(lambda: (state := state_of(worker)) in "TZ" and state) == "T":
                    return worker
            return None

        return until(attempt)

    def kill_again_and_again(self, count, *words):
        """Kills runs at random moments, and checks that none of them loses a line."""
        rng, kept, kills = random.Random(1), set(), 0
        while True:
            run = self.start("parts", "-o", "r", "--resume", "--jobs", "3", *words)
            wanted = len(kept) + rng.randrange(count // 5)
            until(lambda: run.poll() is not None or self.read("r.partial").count(b"\n") >= wanted)
            time.sleep(rng.random() * 0.01)
            run.kill()
            if run.wait() == 0:
                return self.assertGreater(kills, 1)
            lines = set((self.read("r") + self.read("r.partial")).split(b"\n")[:-1])
            self.assertLessEqual(kept, lines)
            kept, kills = lines, kills + 1

    def reused(self, *words, **options):
        found = re.search(rb"(\d+) of them", self.batch("parts", "-o", "r", "--resume", *words, **options).stderr)
        return int(found[1]) if found else 0

    def check(self, line):
        """Holds a line to the schemas."""
        name, value = ("failure", line) if "error" in line else ("stamp", line["batch"])
        jsonschema.validate(value, closed({"$defs": LINES, "$ref": f"#/$defs/{name}"}))
        if "error" in line:
            self.assertIn(line["error"]["code"], LINES["failure"]["properties"]["error"]["properties"]["code"]["examples"])
        else:
            validate({key: value for key, value in line.items() if key != "batch"})


class Listing(Batch):
    def test_a_line_is_the_plan_and_a_stamp(self):
        flags = "--profile", "resin", "--overhang", "30", "--units", "cm", "--axis", "z", "--kind", "whole"
        done = self.batch(SHAFT, *flags, "--require-support-free", status=3)
        (line,) = parse(done.stdout)
        self.check(line)
        self.assertEqual(int(line.pop("batch")["content"], 16), fnv(SHAFT.read_bytes()))
        self.assertEqual(line, self.json("plan", SHAFT, *flags))
        self.assertIn(b" 1 with support\n", done.stderr)

    def test_each_bad_file_costs_one_line(self):
        parts = self.folder / "parts"
        (parts / "folder.stl").mkdir(parents=True)
        (parts / "locked").mkdir(mode=0)
        self.addCleanup((parts / "locked").chmod, 0o700)
        good = [b"folder.stl/A.StL", b"\xfe.stl", b"\xff.stl", b'quote"\\\n.stl', b"\x1b[2J.stl"]
        for name in good:
            self.write(os.fsdecode(b"parts/" + name), wedge(10))
        self.write("parts/notes.txt", "no part")
        self.write("parts/\x1btext.stl", "no mesh")
        self.write("parts/flat.stl", wedge(0))
        os.mkfifo(parts / "pipe.stl")
        for name, target in ("dangling.stl", "nothing"), ("self.stl", "self.stl"), ("loop", "."), ("link.stl", SHAFT):
            (parts / name).symlink_to(target)
        powerless = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] if os.geteuid() == 0 else []
        done = subprocess.run([*powerless, PROGRAM, "batch", "parts"], cwd=self.folder, capture_output=True, timeout=200)
        expected = dict.fromkeys([*good, b"link.stl"]) | {b"\x1btext.stl": "format", b"flat.stl": "mesh"}
        expected |= dict.fromkeys([b"locked", b"pipe.stl", b"dangling.stl", b"self.stl"], "file")
        self.assertEqual(list(codes(done.stdout).items()), [(b"parts/" + name, expected[name]) for name in sorted(expected)])
        for line in parse(done.stdout):
            self.check(line)
        self.assertEqual(done.returncode, 1)
        self.assertIn(b"parts/loop: this link to a folder was not followed", done.stderr)
        self.assertIn(b" 6 failed\n", done.stderr)
        self.assertNotIn(b"\x1b", done.stderr)

    def test_jobs_order_and_spelling_do_not_matter(self):
        self.catalogue(12)
        whole = self.batch("parts", "--jobs", "1").stdout
        paths = list(codes(whole))[::-1]
        self.assertEqual(len(paths), 12)
        self.assertEqual(self.batch("./parts//1/", "parts/.", "parts/0/wedge-0.stl", "--jobs", "50").stdout, whole)
        self.assertEqual(self.batch("-", input=b"\r\n\n".join(paths)).stdout, whole)
        self.assertEqual(self.batch("-", "--null", input=b"\0".join(paths) + b"\0").stdout, whole)
        few_pipes = lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (14, 14))
        self.assertEqual(self.batch("parts", "--jobs", "12", preexec_fn=few_pipes).stdout, whole)
        self.write("-", wedge(10))
        self.assertEqual(codes(self.batch("./-").stdout), {b"./-": None})

    def test_a_long_list_is_sorted_as_a_short_one(self):
        names = [b"%x.stl" % random.Random(i).getrandbits(30) for i in range(150)]
        rng = random.Random(1)
        listed = [rng.choice(names[: 1 + i // 50]) for i in range(7 * 1024 + 300)]
        lines = parse(self.batch("-", input=b"\n".join(listed), status=1).stdout)
        self.assertEqual([path_of(line) for line in lines], sorted(set(listed)))

    def test_a_shard_depends_on_the_path_alone(self):
        paths = [b"parts/%d.stl" % i for i in range(40)]
        for k in range(1, 4):
            random.Random(k).shuffle(paths)
            share = codes(self.batch("-", "--shard", f"{k}/3", input=b"\n".join(paths), status=1).stdout)
            self.assertEqual(list(share), sorted(path for path in paths if (fnv(path) >> 32) % 3 == k - 1))
        self.batch("a.stl", "--shard", f"{2 - (fnv(b'a.stl') >> 32) % 2}/2", "-o", "empty")
        self.assertEqual((self.folder / "empty").stat().st_size, 0)

    def test_wrong_usage(self):
        self.catalogue(1)
        for shard in "0/2", "3/2", "1", "1/", "1/2/3", "1.5/2":
            self.fails(2, "--shard takes", "batch", "parts", "--shard", shard)
        self.fails(2, "--jobs takes", "batch", "parts", "--jobs", "0")
        self.fails(2, "units must be", "batch", "parts", "--units", "ft")
        self.fails(2, "--resume needs", "batch", "parts", "--resume")
        self.fails(2, "would be overwritten", "batch", "parts", "-o", "parts/0/wedge-0.stl")
        self.fails(2, "would be overwritten", "batch", "parts", "-o", "p", "--profile", self.write("p", "{}"))
        self.fails(1, "no STL, 3MF, OBJ or STEP file was found", "batch", "-")
        self.assertIn(b"needs --null", self.batch("-", input=b"a\0b", status=1).stderr)

    def test_a_terminal_shows_the_time_left(self):
        self.catalogue(20)
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        run = self.start("parts", "--jobs", "2", stderr=terminal)
        os.close(terminal)
        worker, shown = self.halt_a_worker(run), b""
        while b"s left" not in shown:
            shown += os.read(screen, 1000)
        os.kill(worker, signal.SIGCONT)
        self.assertRegex(shown, rb"\r\d+ of 20 parts \(\d+ %\), about \d+ s left")
        self.assertEqual(run.wait(200), 0)
        self.assertNotIn(b"\r", self.batch("parts/0").stderr)


class Survival(Batch):
    def test_a_stuck_part_holds_up_no_other_and_its_crash_costs_one_line(self):
        self.catalogue(20)
        run = self.start("parts", "--jobs", "2", "-o", "r")
        worker = self.halt_a_worker(run)
        until(lambda: self.read("r.partial").count(b"\n") == 19)
        self.fails(1, "another run is writing it", "batch", "parts", "-o", "r", "--resume")
        os.kill(worker, signal.SIGKILL)
        self.assertEqual(run.wait(200), 1)
        self.assertEqual([code for code in codes(self.read("r")).values() if code], ["crashed"])
        self.assertEqual(self.reused(), 19)
        self.assertEqual(self.read("r"), self.batch("parts").stdout)

    def test_workers_end_with_the_run(self):
        self.catalogue(20)
        run = self.start("parts", "--jobs", "1")
        worker = self.halt_a_worker(run)
        run.kill()
        run.wait()
        with contextlib.suppress(ProcessLookupError):
            os.kill(worker, signal.SIGCONT)
        until(lambda: state_of(worker) == "Z")

    def test_a_part_that_takes_too_long(self):
        self.catalogue(2)
        self.reused()
        os.truncate(self.folder / "parts/0/wedge-0.stl", 1 << 40)  # a hole, which takes no space but long to compare
        self.assertEqual(self.reused("--timeout", "1", status=1), 1)
        self.assertEqual(list(codes(self.read("r")).values()), ["timeout", None])

    def test_an_inherited_limit_on_time_counts_for_each_part(self):
        self.catalogue(2)
        self.reused()
        for name in "parts/0/wedge-0.stl", "parts/1/wedge-0.stl":
            os.truncate(self.folder / name, 1 << 40)
        self.write("parts/1/wedge-1.stl", wedge(9))
        self.reused("--jobs", "1", status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (1, 100)))
        self.assertEqual(list(codes(self.read("r")).values()), ["timeout", "timeout", None])

    def test_kill_and_resume(self):
        self.catalogue(45)
        self.kill_again_and_again(45)
        self.assertEqual(self.read("r"), self.batch("parts").stdout)
        self.assertEqual(sorted(os.listdir(self.folder)), ["parts", "r"])

    def test_resume_from_any_remains(self):
        self.catalogue(4)
        whole = self.batch("parts").stdout
        a, b, c, d = whole.splitlines(keepends=True)
        remains = [(b"", d + b + a[:-1], 2), (a + b[:50], c + d[:3], 2), (whole, whole, 4), (d + d + a, b"\0" * 99 + b + c, 3)]
        for results, journal, reused in remains:
            self.write("r", results), self.write("r.partial", journal), self.write("r.partial.sorted", a[:9])
            self.assertEqual(self.reused(), reused)
            self.assertEqual(self.read("r"), whole)

    def test_resume_notices_each_change(self):
        self.catalogue(3)
        self.write(os.fsdecode(b"parts/\xfe.stl"), wedge(20)), self.write(os.fsdecode(b"parts/\xff.stl"), wedge(21))
        profile = "--profile", self.write("p.json", '{"layer_height_mm": 0.1}')
        self.assertEqual([self.reused(*profile), self.reused(*profile, "--jobs", "1")], [0, 5])
        part = self.folder / "parts/0/wedge-0.stl"
        before = part.stat()
        part.write_text(wedge(33))
        os.utime(part, ns=(before.st_atime_ns, before.st_mtime_ns))
        (self.folder / "parts/1/wedge-0.stl").rename(self.folder / "parts/moved.stl")
        self.assertEqual(self.reused(*profile), 3)
        self.assertEqual(self.read("r"), self.batch("parts", *profile).stdout)
        self.write("p.json", '{"layer_height_mm": 0.3}')
        flags = list(profile)
        for more in [], ["--overhang", "44"], ["--units", "mm"], ["--axis", "z"], ["--tolerance", ".01"], ["--kind", "whole"]:
            flags += more
            self.assertEqual(self.reused(*flags), 0, flags)

    def test_resume_notices_the_users_choices(self):
        self.catalogue(1)
        for name, up in ("a.json", "0,0,1"), ("b.json", "1,0,0"):
            self.run_it("plan", "parts/0/wedge-0.stl", "--up", up, "-o", name)
        for flag in ("--cut=z=30", "--cut=z=31", "--up=0,0,1", "--up=1,0,0", "--keep-clear=z=1:2", "--keep-clear=z=1:3", "--option=1",
                     "--goal=time", "--load=torsion", "--material=abs", "--flat=0.3", "--joint=butt", "--follow=a.json"):
            self.assertEqual([self.reused(flag), self.reused(flag)], [0, 1], flag)
        (self.folder / "b.json").replace(self.folder / "a.json")
        self.assertEqual(self.reused("--follow=a.json"), 0)
        self.fails(2, "in a file", "batch", "parts", "-o", "r", "--resume", "--follow=-")

    def test_a_failed_run_loses_nothing(self):
        self.catalogue(8)
        self.reused()
        before = self.read("r")

        def small_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) // 2, len(before) // 2))

        self.assertIn(b"cannot write it: File too large", self.batch("parts", "-o", "r", preexec_fn=small_disk, status=1).stderr)
        self.fails(1, "r was kept", "batch", "prats", "-o", "r")
        self.assertEqual(self.read("r"), before)
        self.assertEqual(self.reused(), 8)
        self.fails(1, "cannot write it", "batch", "parts", "-o", "/dev/full")
        for name, output in ("notes", "notes"), ("s.partial", "s"):
            self.write(name, '{"mine": 1}\n')
            self.fails(1, f"{name}: line 1 is no result", "batch", "parts", "-o", output, "--resume")
            self.assertEqual(self.read(name), b'{"mine": 1}\n')


class Export(Batch):
    def tree(self, name):
        top = self.folder / name
        return {str(path.relative_to(top)): path.is_file() and path.read_bytes() for path in top.rglob("*")}

    def test_each_part_is_exported_as_split_does(self):
        self.catalogue(2)
        shutil.copy(SHAFT, self.folder / os.fsdecode(b"parts/-\xff shaft.stl"))
        words = "parts", "--out", "parts/new/kits", "--pins", "2"
        first = self.batch(*words).stdout
        for number, line in enumerate(parse(first)):
            self.check(line)
            self.run_it("split", path_of(line), "--out", f"{number}", "--pins", "2")
            folder = line.pop("batch")["folder"]
            self.assertRegex(folder, "^(wedge-0|___shaft)-[0-9a-f]{16}$")
            self.assertEqual(self.tree(f"parts/new/kits/{folder}"), self.tree(f"{number}"))
            self.assertEqual(line, json.loads(self.read(f"{number}/plan.json")))
        self.assertEqual(len(os.listdir(self.folder / "parts/new/kits")), 3)
        self.assertEqual(list(codes(self.batch(*words, status=1).stdout).values()), ["export"] * 3)
        self.assertEqual(self.batch(*words, "--force").stdout, first)
        self.fails(2, "a folder of its own", "batch", "parts", "--out", "parts")
        self.fails(2, "need --out", "batch", "parts", "--pins", "1")
        self.fails(2, "from 0 to 1000", "batch", "parts", "--out", "kits", "--pins", "1001")
        self.fails(1, "cannot write there", "batch", "parts", "--out", "parts/0/wedge-0.stl/kits")

    def test_kill_and_resume_while_exporting(self):
        self.catalogue(20)
        self.kill_again_and_again(20, "--out", "kits")
        (self.folder / "kits").rename(self.folder / "resumed")
        self.assertEqual(self.read("r"), self.batch("parts", "--out", "kits").stdout)
        self.assertEqual(self.tree("resumed"), self.tree("kits"))

    def test_resume_notices_a_changed_export(self):
        self.catalogue(4)
        self.assertEqual([self.reused(), self.reused("--out", "kits"), self.reused("--out", "kits")], [0, 0, 4])
        whole = self.tree("kits")
        a, b, c, _ = sorted((self.folder / "kits").iterdir())
        shutil.rmtree(a)
        (b / "A.stl").unlink()
        (c / "plan.json").write_text("{}")
        self.assertEqual(self.reused("--out", "kits"), 1)
        self.assertEqual(self.tree("kits"), whole)
        self.assertEqual(self.reused("--out", "kits", "--pins", "1"), 0)


class Cluster(Batch):
    def test_gnu_parallel_gives_a_single_runs_result(self):
        self.catalogue(9)
        self.write("parts/broken.stl", "no mesh")
        name = "my {} $parts"
        shutil.move(self.folder / "parts", self.folder / name)
        recipe = [ROOT / "examples/gnu-parallel.sh", "2/:", "3", "out put", name, "--overhang", "40"]
        environment = os.environ | {"TERRACUT": str(PROGRAM), "HOME": str(self.folder)}
        done = subprocess.run(recipe, cwd=self.folder, env=environment, capture_output=True, timeout=200)
        self.assertEqual(done.returncode, 1, done.stderr)
        single = self.batch(name, "--overhang", "40", status=1).stdout
        self.run_it("report", "-", "--html", "report.html", "--csv", "report.csv", input=single)
        for report in "report.html", "report.csv":
            self.assertEqual(self.read(f"out put/{report}"), self.read(report))
        self.write("r", b"".join(self.read(f"out put/shard-{k}-of-3.jsonl") for k in (3, 1, 2)))
        self.assertIn(b"9 of them", self.batch(name, "--overhang", "40", "-o", "r", "--resume", status=1).stderr)
        self.assertEqual(self.read("r"), single)


if __name__ == "__main__":
    unittest.main()
