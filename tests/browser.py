"""Using an HTML report in Chromium, as its reader would."""

import html
import json
import os
import re
import subprocess
from pathlib import Path

# A report runs no script but its own, so a page beside it loads it into a frame and uses it from there.
PROBE = """<!doctype html><meta charset="utf-8"><pre></pre>FRAMES<script>
function reader(page) {
  const all = (selector) => [...page.querySelectorAll(selector)];
  const type = (field, text) => { field.value = text; field.dispatchEvent(new Event("input", { bubbles: true })); };
  const find = (path) => {
    type(page.getElementById("search"), path);
    return all("input[data-path]").filter((field) => field.dataset.path === path);
  };
  return {
    page, all, type, find,
    set: (path, value) => find(path).forEach((field) => type(field, value)),
    click: (selector) => page.querySelector(selector).click(),
    texts: (selector) => all(selector).filter((found) => found.checkVisibility()).map((found) => found.innerText),
    figures: () => all("[data-line]").map((figure) => ({ ...figure.dataset })),
    overflow: () => page.documentElement.scrollWidth - page.documentElement.clientWidth,
  };
}
onload = () => {
  const results = [VISITS].map((visit, at) => {
    try { return visit(reader(frames[at].document)); } catch (error) { return { failure: error.stack }; }
  });
  document.querySelector("pre").textContent = JSON.stringify(results);
};</script>"""
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
)


def visit(program, folder, visits):
    """Each visit is a file, the frame's attributes, and the body of a function of the reader's tools."""
    frames = "".join(
        f'<iframe src="{file}" {frame} height="800" style="border:0"></iframe>' for file, frame, _ in visits
    )
    tools = "{ page, all, type, find, set, click, texts, figures, overflow }"
    functions = ",".join(f"({tools}) => {{ {body} }}" for _, _, body in visits)
    probe = Path(folder, "probe.html").resolve()
    probe.write_text(PROBE.replace("FRAMES", frames).replace("VISITS", functions), "utf-8")
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    browser = program("chromium", "chromium-browser", "google-chrome")
    command = [browser, *FLAGS.split(), *as_root, f"--user-data-dir={probe.parent / 'profile'}", probe.as_uri()]
    dom = subprocess.run(command, capture_output=True, encoding="utf-8", check=True, timeout=300).stdout
    results = json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))
    assert [result for result in results if "failure" in result] == []
    return results


def panel_data(file):
    return json.loads(re.search(r'id="panel-data">(.*?)</script>', Path(file).read_text("utf-8"))[1])
