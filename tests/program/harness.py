"""What the tests of the program share. Each file beside this one runs as FILE.py PATH/TO/terracut."""

import json
import pathlib
import subprocess
import sys
import tempfile
import unittest

import jsonschema

ROOT = pathlib.Path(__file__).resolve().parents[2]
PROGRAM = pathlib.Path(sys.argv.pop(1)).resolve()
SCHEMA = json.loads((ROOT / "docs/plan.schema.json").read_text())
SHAFT = ROOT / "models/d-shaft.stl"


def closed(schema):
    """The schema with no room for fields that it does not describe."""
    if isinstance(schema, dict):
        extra = {"additionalProperties": False} if "properties" in schema else {}
        return {key: closed(value) for key, value in schema.items()} | extra
    return [closed(item) for item in schema] if isinstance(schema, list) else schema


def validate(report, definition=None):
    """Holds a plan, or one of the schema's other definitions, to the schema."""
    schema = {"$defs": SCHEMA["$defs"], "$ref": f"#/$defs/{definition}"} if definition else SCHEMA
    jsonschema.validate(report, closed(schema), jsonschema.Draft202012Validator)


class Program(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def run_it(self, *words, status=0, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "input": b""} | options
        done = subprocess.run([PROGRAM, *words], cwd=self.folder, timeout=200, **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def json(self, command, *words, **options):
        report = json.loads(self.run_it(command, *words, **options).stdout.decode())
        validate(report, None if command == "plan" else "inspection")
        return report

    def fails(self, status, cause, *words):
        done = self.run_it(*words, status=status)
        self.assertEqual(done.stdout, b"")
        self.assertIn(cause, done.stderr.decode())

    def write(self, name, content):
        (self.folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name
