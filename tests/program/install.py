"""Builds a copy of the sources, installs and packages it, deletes the copy, and uses what is left."""

import json
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest

from harness import PROGRAM, ROOT, SHAFT

CMAKE_PROJECT = """cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(terracut 0.1 CONFIG REQUIRED)
foreach(library terracut terracut_static)
  add_executable(${library} example.c)
  target_link_libraries(${library} PRIVATE terracut::${library})
endforeach()
"""
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]


def examples(page):
    return re.findall(r"^```c\n(.*?)^```$", (ROOT / "docs" / page).read_text(), re.M | re.S)


class Installed(unittest.TestCase):
    @classmethod
    def call(cls, *words, **environment):
        done = subprocess.run(words, cwd=cls.folder, capture_output=True, text=True, timeout=400,
                              env=os.environ | {key: str(value) for key, value in environment.items()})
        assert done.returncode == 0, f"{words}\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
        cls.complaints = done.stderr
        return done.stdout

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = pathlib.Path(folder.name)
        cls.prefix = cls.folder / "some prefix"
        cls.lib = cls.prefix / "lib"
        unneeded = shutil.ignore_patterns(".git", "build*", "tests")
        shutil.copytree(ROOT, cls.folder / "source",
                        ignore=lambda folder, names: unneeded(folder, names) if folder == str(ROOT) else ())
        # The other tests run what make has built.
        cls.call("cmake", "-G", "Ninja", "-S", "source", "-B", "source/build", "-DTERRACUT_WERROR=ON", "-DCMAKE_INSTALL_LIBDIR=lib")
        cls.call("cmake", "--build", "source/build", "--parallel", str(os.cpu_count()))
        cls.call("cmake", "--install", "source/build", "--prefix", cls.prefix)
        cls.call("cpack", "--config", "source/build/CPackConfig.cmake", "-B", "package")
        shutil.rmtree(cls.folder / "source")
        shutil.copytree(ROOT / "models", cls.folder / "models")
        cls.program = cls.prefix / "bin/terracut"

    def compile_and_run(self, source, flags, *words):
        (self.folder / "example.c").write_text(source)
        self.call("cc", "-std=c99", *WARNINGS, "example.c", *flags, "-o", "example")
        return self.call("./example", *words, LD_LIBRARY_PATH=self.lib)

    def flags(self, *words):
        return shlex.split(self.call("pkg-config", "--cflags", "--libs", *words, "terracut",
                                     PKG_CONFIG_PATH=self.lib / "pkgconfig"))

    def test_the_program_runs_from_the_prefix_and_from_the_package(self):
        (package,) = self.folder.glob("package/terracut_*.deb")
        self.call("dpkg-deb", "--extract", package, "root")
        plan = self.call(self.program, "plan", SHAFT)
        self.assertTrue(json.loads(plan)["plan"]["support_free"])
        self.assertEqual(self.call("root/usr/bin/terracut", "plan", SHAFT), plan)
        depends = re.findall(r"(?:^|, )lib([a-z]+)", self.call("dpkg-deb", "--field", package, "Depends"))
        self.assertEqual(sorted(depends), "admesh c cjson expat zip".split())

    def test_the_limits_hold_under_true_caps_on_memory(self):
        self.call(sys.executable, "-B", ROOT / "tests/program/limits.py", self.program)

    def test_each_library_exports_the_headers_functions_and_no_more(self):
        headers = "".join(path.read_text() for path in self.prefix.glob("include/terracut/*.h"))
        declared = sorted(re.findall(r"^TC_API [^(]*?(\w+)\(", headers, re.M))
        self.assertIn("tc_plan_create", declared)
        for table, library in ("--dynamic", "libterracut.so"), ("--extern-only", "libterracut.a"):
            symbols = self.call("nm", table, "--defined-only", self.lib / library)
            self.assertEqual(sorted(re.findall(r"^[0-9a-f]+ \w (\S+)", symbols, re.M)), declared)

    def test_each_header_stands_alone(self):
        for header in self.prefix.glob("include/terracut/*.h"):
            self.call("cc", "-std=c99", *WARNINGS, "-fsyntax-only", f"-I{self.prefix}/include", "-xc", header)

    def test_the_examples_in_the_manual_build_with_pkg_config(self):
        (planning,) = examples("library.md")
        static = [flag.replace("-lterracut", "-l:libterracut.a") for flag in self.flags("--static")]
        for flags in self.flags(), static:
            printed = self.compile_and_run(planning, flags, "models/d-shaft.stl")
            self.assertIn("piece 0 is 8 mm high", printed)
            self.assertIn("plate-1.3mf", printed)
        (offset,) = examples("shapes.md")
        self.assertEqual(len(self.compile_and_run(offset, self.flags()).splitlines()), 6)

    def test_the_example_builds_with_the_cmake_package(self):
        (self.folder / "user").mkdir()
        (self.folder / "user/CMakeLists.txt").write_text(CMAKE_PROJECT)
        (self.folder / "user/example.c").write_text(examples("library.md")[0])
        self.call("cmake", "-S", "user", "-B", "user/build", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "user/build")
        for name in "terracut", "terracut_static":
            self.assertIn("piece 0 is 8 mm high", self.call(f"user/build/{name}", "models/d-shaft.stl"))

    def test_programs_written_against_releases_build_as_they_did(self):
        flags = [f"-I{self.prefix}/include", self.lib / "libterracut.a", "-ladmesh", "-lcjson", "-lm"]
        sources = sorted(ROOT.glob("tests/releases/*/example.c"))
        self.assertTrue(sources)
        for source in sources:
            self.assertIn("piece 1 is", self.compile_and_run(source.read_text(), flags))

    def test_the_manual_page_has_every_command_and_flag(self):
        page = self.call("man", "--warnings", "-l", self.prefix / "share/man/man1/terracut.1", LC_ALL="C")
        self.assertEqual(self.complaints, "")
        commands = re.findall(r"^  ([a-z]+) ", self.call(self.program, "--help"), re.M)
        sections = dict(re.findall(r"^   terracut (\w+)(.*?)(?=^ {0,3}\S)", page, re.M | re.S))
        self.assertEqual(list(sections), commands)
        for command in commands:
            for flag in set(re.findall(r"--[a-z-]+", self.call(self.program, command, "--help"))) - {"--help"}:
                self.assertIn(flag, sections[command])

    def test_completion(self):
        script = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _terracut "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
        completion = self.prefix / "share/bash-completion/completions/terracut"
        for words, offers in (
            (["s"], "simplify split"),
            (["split", "--p"], "--pins --profile"),
            (["offset", "--o"], "--outline --output"),
            (["plan", "models/d-"], "models/d-shaft.stl"),
            (["plan", "--require-support-free", "models/d-"], "models/d-shaft.stl"),
            (["plan", "-o", "models/d-"], "models/d-shaft.scad models/d-shaft.stl"),
            (["plan", "--profile", "res"], "resin"),
            (["plan", "--units", "=", "i"], "in"),
            (["batch", "--kind", "whole,g"], "whole,general"),
            (["split", "--out", "mod"], "models"),
            (["plan", "--overhang", ""], ""),
        ):
            found = self.call("bash", "-c", script, "bash", completion, self.program, *words)
            self.assertEqual(" ".join(sorted(found.split())), offers, words)


unittest.main()
