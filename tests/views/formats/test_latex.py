"""Tables as LaTeX, compiled by pdfLaTeX."""

import subprocess
from pathlib import Path

import pytest
import yaml
from helpers import METHANOL, PLANTS, ROOT, SIMPLE, cestea, plant, write

from cestea_cli.views.formats.latex import escape

HOSTILE = r"[a] R&D 5% $x^2$ #1 a_b {c} ~ \input{none} <|> -- ^^5c Böhm CO₂ η 中"
COMMANDS = [
    ["run", f"{METHANOL}:financed", "--details"],
    ["run", METHANOL, "--all-scenarios"],
    ["compare", METHANOL, "--all-scenarios"],
    ["dispatch", PLANTS / "day-ahead-hydrogen.yaml"],
    ["run", ROOT / "tests/data/supply-chain.yaml", "--details"],
    ["validate", METHANOL],
    ["explain", METHANOL],
    ["diff", METHANOL, f"{METHANOL}:outlook_2050"],
    ["sweep", METHANOL, "--vary", "parameters.output=5..20 t/h:4", "--vary", "economics.interest_rate=5;9 %"],
    ["sensitivity", METHANOL],
    ["montecarlo", METHANOL, "--samples", 500],
    ["solve", METHANOL, "--for", "parameters.output", "--target", "lcop=2200 EUR/t"],
    ["cashflow", f"{METHANOL}:financed"],
    ["screen", PLANTS / "ethanol-concept.yaml"],
    ["library", "compressor"],
    ["library", "show", "electrolysis_pem"],
]


def compiled(program, body):
    """The log of a document that loads no package."""
    write(f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n", "paper.tex")
    command = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
    assert done.returncode == 0, done.stdout[-1500:]
    return Path("paper.log").read_text("latin-1")


@pytest.mark.slow
def test_the_tables_of_every_command_compile_and_fit_on_the_page(program):
    hostile = yaml.safe_load(SIMPLE) | {"name": HOSTILE}
    hostile["equipment"]["unit"] |= {"name": HOSTILE, "section": "* starred"}
    long = plant("long.yaml", equipment={f"x{n}": {"plant_type": "fluid", "cost": "1 MEUR"} for n in range(2500)})
    commands = [*COMMANDS, ["run", write(yaml.safe_dump(hostile)), "--details"], ["run", long, "--details"]]
    for at, arguments in enumerate(commands):
        outcome = cestea(*arguments, "--output", f"table{at}.tex")
        assert outcome.status == 0, outcome.err
    log = compiled(program, "\\clearpage\n".join(f"\\input{{table{at}}}" for at in range(len(commands))))
    assert "Float too large" not in log
    assert "Missing character" not in log
    overhangs = [float(line.split("(")[1].split("pt")[0]) for line in log.splitlines() if "Overfull \\hbox" in line]
    assert max(overhangs, default=0) < 50  # the margin is over 100 pt


def test_a_table_has_its_figures_and_no_bars():
    text = cestea("run", write(SIMPLE), "--details", "--format", "latex").out
    assert r"\hspace*{1em}Power & 50.0 & 50.0 & 33.3 \% \\" in text
    assert text.isascii()


def test_markup_is_escaped():
    assert escape(r"\input{x} & 5 %") == r"\textbackslash{}input\{x\} \& 5 \%"
    assert escape("a--b") == "a-{}-b"
