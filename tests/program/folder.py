"""`split --force` leaves one kit or the other, wherever it is killed."""

import itertools
import os
import signal
import subprocess
import unittest

from harness import PROGRAM, SHAFT, Program

# Loaded into the program, this kills it before the rename that FATAL counts to.
KILLER = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
static int call(const char *name, int from, const char *old, int to, const char *new, unsigned flags) {
    static int calls;
    if (++calls == atoi(getenv("FATAL")))
        raise(SIGKILL);
    return ((int (*)(int, const char *, int, const char *, unsigned))dlsym(RTLD_NEXT, name))(from, old, to, new, flags);
}
int renameat(int from, const char *old, int to, const char *new) {
    return call("renameat", from, old, to, new, 0);
}
int renameat2(int from, const char *old, int to, const char *new, unsigned flags) {
    return call("renameat2", from, old, to, new, flags);
}
"""


class Kills(Program):
    def setUp(self):
        super().setUp()
        source = self.write("killer.c", KILLER)
        subprocess.run(["cc", "-shared", "-fPIC", "-o", "killer.so", source], cwd=self.folder, check=True)
        self.out = self.folder / "kits/out"
        self.out.mkdir(parents=True)
        self.write("kits/out/notes.txt", "mine")
        self.new, self.old = self.split("--kind=upright"), self.split("--pins=1")

    def contents(self):
        return {path.name: path.read_bytes() for path in self.out.iterdir() if path.is_file()}

    def split(self, *words):
        self.run_it("split", SHAFT, "--out", self.out, "--force", *words)
        return self.contents()

    def remains(self):
        """What the folder holds after a kill at the first rename, at the second, and at every fourth from there."""
        for fatal in itertools.chain([1], itertools.count(2, 4)):
            extra = {"LD_PRELOAD": "./killer.so", "FATAL": str(fatal), "ASAN_OPTIONS": "verify_asan_link_order=0"}
            done = subprocess.run([PROGRAM, "split", SHAFT, "--out", self.out, "--force", "--kind=upright"],
                                  cwd=self.folder, env=os.environ | extra, capture_output=True, check=False)
            if done.returncode != -signal.SIGKILL:
                return
            yield self.contents()
            self.assertEqual(self.split("--pins=1"), self.old)
            self.assertEqual(os.listdir(self.out.parent), ["out"])

    def test_the_folder_holds_a_whole_kit_and_the_users_files(self):
        first, *later = self.remains()
        self.assertEqual(first, self.old)
        self.assertGreater(len(later), 3)
        for found in later:
            self.assertEqual(found, self.new)

    def test_the_folder_stays_the_same_one(self):
        before = self.out.stat().st_ino
        self.assertEqual(self.split("--kind=upright"), self.new)
        self.assertEqual(self.out.stat().st_ino, before)

    def test_beside_another_folder_a_kit_may_be_incomplete_but_then_has_no_plan(self):
        (self.out / "photos").mkdir()
        first, *later = self.remains()
        self.assertEqual(first, self.old)
        for found in later:
            self.assertNotIn("plan.json", found)
            self.assertTrue(found.items() <= self.old.items() or found.items() <= self.new.items())


unittest.main()
