"""The HTML report, in a browser, and the figures."""

import html
import json
import os
import re
import subprocess
from pathlib import Path

import pytest
import yaml
from helpers import METHANOL, PLANTS, SHIPPED, SIMPLE, cestea, refusal, write

HOSTILE = "<script>document.title='run'</script><img src=x onerror=alert(1)> $x^$"
# The report forbids scripts, so a page beside it loads it into a frame of a given width and looks.
PROBE = """<iframe src="plant.html" width="WIDTH" height="800" style="border:0"></iframe><pre></pre><script>
onload = () => {
  const page = frames[0].document, open = () => [...page.querySelectorAll(":popover-open")].map(box => box.innerText);
  const before = open();
  page.querySelector("td button").click();
  const first = open();
  page.querySelector(":popover-open li button").click();
  document.querySelector("pre").textContent = JSON.stringify({
    before, first, second: open(), title: page.title, scripts: page.scripts.length,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    pictures: [...page.images].map(image => image.naturalWidth > 0),
  });
};</script>"""


def in_browser(program, tmp_path, width):
    flags = (
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
    )
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    probe = write(PROBE.replace("WIDTH", str(width)), "probe.html").resolve().as_uri()
    command = [
        program("chromium", "chromium-browser", "google-chrome"),
        *flags.split(),
        *as_root,
        f"--user-data-dir={tmp_path / 'profile'}",
        probe,
    ]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    return json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom, re.DOTALL)[1]))


@pytest.mark.parametrize("width", [1280, 375])
def test_the_page_in_a_browser(program, tmp_path, width):
    cestea("report", f"{METHANOL}:financed", "--output", "plant.html")
    seen = in_browser(program, tmp_path, width)
    assert (seen["before"], seen["overflow"], seen["pictures"]) == ([], 0, [True] * 6)
    assert "= tcop / production" in seen["first"][0]
    assert any("= ccop + depreciation" in text for text in seen["second"])


def test_hostile_names_stay_text_in_a_browser(program, tmp_path):
    plant = yaml.safe_load(SIMPLE) | {"name": HOSTILE, "description": HOSTILE, "scenarios": {HOSTILE: {}}}
    plant["streams"]["power"] |= {"name": HOSTILE, "citation": HOSTILE}
    assert cestea("report", write(yaml.safe_dump(plant)), "--output", "plant.html").status == 0
    seen = in_browser(program, tmp_path, 1280)
    assert (seen["title"], seen["scripts"], all(seen["pictures"])) == (HOSTILE, 0, True)


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_the_page_is_whole_and_needs_no_network(file):
    assert cestea("report", file, "--output", "plant.html").status == 0
    page = Path("plant.html").read_text("utf-8")
    assert {address[:1] for address in re.findall(r'(?:src|href)="([^"]*)"', page)} == {"#", "d"}
    assert set(re.findall(r'popovertarget="([^"]*)"', page)) == set(re.findall(r'popover id="([^"]*)"', page))
    assert all(f"<h2>{title}</h2>" in page for title in ("Result", "Capital", "Equipment", "Assumptions", "References"))


@pytest.mark.parametrize(
    ("arguments", "label"),
    [
        (["run", METHANOL], "Cost in 2023 [EUR/t]"),
        (["run", METHANOL, "--all-scenarios"], "LCOP in 2023 [EUR/t]"),
        (["run", PLANTS / "wgs-unit.yaml"], "Capital in 2023 [MEUR]"),
        (["diff", METHANOL, f"{METHANOL}:outlook_2050"], "LCOP [EUR/t]"),
        (["sweep", METHANOL, "--vary", "parameters.output=-5..20 t/h:6"], "Output [t/h]"),
        (["sweep", METHANOL, "--vary", "method=cestea;turton"], "LCOP [EUR/t]"),
        (
            ["sweep", METHANOL, "--vary", "parameters.output=0..20 t/h:3", "--vary", "economics.interest_rate=5;9 %"],
            "Interest rate [%]",
        ),
        (["sensitivity", METHANOL], "LCOP [EUR/t]"),
        (["sensitivity", METHANOL, "--sobol", "--samples", 64], "Share of the variance [-]"),
        (["montecarlo", METHANOL, "--samples", 2000], "LCOP [EUR/t]"),
        (["cashflow", f"{METHANOL}:financed"], "Cash flow [MEUR]"),
        (["screen", PLANTS / "ethanol-concept.yaml"], "Capital in 2023 [MUSD]"),
    ],
)
def test_figures_have_units_on_their_axes(arguments, label):
    assert cestea(*arguments, "--plot", "figure.svg").status == 0
    assert f"<!-- {label} -->" in Path("figure.svg").read_text("utf-8")


def test_figure_formats():
    for ending, start in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
        cestea("run", METHANOL, "--plot", f"figure.{ending}")
        assert Path(f"figure.{ending}").read_bytes().startswith(start)
    assert ".svg, .png or .pdf" in refusal("run", METHANOL, "--plot", "figure.gif")
