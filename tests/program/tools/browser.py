"""Runs a script in a page, in headless Chromium."""

import html
import json
import os
import re
import shutil
import subprocess

# What a test's script may use. It runs after the page's own, and returns what it saw.
PROBE = """<script>{
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((node) => node.textContent);
const click = (title) => all("button").find((button) => button.textContent.includes(title)).click();
const enter = (id, value, event) =>
  Object.assign(document.getElementById(id), { value }).dispatchEvent(new Event(event));
const seen = JSON.stringify((() => { %s })());
parent.document.querySelector("output").textContent = seen;
}</script>"""
FLAGS = ["--headless", "--disable-quic", "--no-first-run", "--disable-sync", "--disable-background-networking",
         "--disable-component-update", "--enable-logging=stderr", "--dump-dom"]


def browse(folder, page, script, width=1200, webgl=False):
    """The page is in a frame, because Chromium's window cannot be as narrow as a phone."""
    framed = folder / "framed.html"
    content = html.escape(page.decode() + PROBE % script)
    framed.write_text(f'<meta charset="utf-8"><output></output><iframe width={width} height=800 srcdoc="{content}"></iframe>')
    flags = [*FLAGS, f"--user-data-dir={folder}/user"] + ["--no-sandbox"] * (os.geteuid() == 0)
    flags += ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"] if webgl else ["--disable-gpu", "--disable-3d-apis"]
    program = os.environ.get("CHROMIUM") or shutil.which("chromium")
    done = subprocess.run([program, *flags, framed.as_uri()], capture_output=True, text=True, timeout=200)
    seen = re.search("<output>(.+?)</output><iframe", done.stdout, re.DOTALL)
    assert seen and not re.search("Uncaught|Content Security Policy", done.stderr), done.stderr[-3000:]
    return json.loads(html.unescape(seen[1]))
