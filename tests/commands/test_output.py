"""What the commands print and write."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
import yaml
from helpers import METHANOL, PLANTS, ROOT, SHIPPED, SIMPLE, WORKED, cestea, data, plant, refusal, write
from pytest import approx

from cestea_cli.commands.app import COMMANDS

PROGRAM = [sys.executable, "-m", "cestea_cli"]
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
RESULT_COMMANDS = {
    "run": [METHANOL],
    "validate": [METHANOL],
    "explain": [METHANOL],
    "diff": [METHANOL, f"{METHANOL}:outlook_2050"],
    "sweep": [METHANOL, "--vary", "parameters.output=5..20 t/h:4", "--vary", "economics.interest_rate=5;9 %"],
    "sensitivity": [METHANOL],
    "montecarlo": [METHANOL, "--samples", 2000],
    "solve": [METHANOL, "--for", "parameters.output", "--target", "lcop=2200 EUR/t"],
    "cashflow": [PLANTS / "biocarbon.yaml"],
    "screen": [PLANTS / "ethanol-concept.yaml"],
    "library": ["compressor"],
}


@pytest.mark.parametrize("command", RESULT_COMMANDS)
def test_every_command_in_every_format(command):
    arguments = (command, *RESULT_COMMANDS[command])
    assert max(map(len, cestea(*arguments).out.splitlines())) <= max(80, len(f"{METHANOL}"))
    assert data(*arguments)["format"] == 1
    assert all(None not in row and None not in row.values() for row in cestea(*arguments, "--format", "csv").rows)
    assert cestea(*arguments, "--output", "out.md").out == ""
    assert Path("out.md").read_text("utf-8") == cestea(*arguments, "--format", "markdown").out


@pytest.mark.parametrize("file", SHIPPED, ids=lambda file: file.stem)
def test_init_writes_a_plant_that_runs_within_80_columns(file):
    assert cestea("init", "mine.yaml", "--example", file.stem).status == 0
    outcome = cestea("run", "mine.yaml")
    assert (outcome.status, outcome.err) == (0, "")
    assert max(map(len, outcome.out.splitlines())) <= 80
    assert "exists already" in refusal("init", "mine.yaml")


def test_the_run_leads_with_lcop_and_marks_what_it_assumed_or_excluded():
    out = cestea("run", WORKED, "--details").prose
    assert out.index("(LCOP) 2,243.8 2,246.4 2,248.9 EUR/t") < 200
    assert all(
        part in out
        for part in (
            "Giant: excluded",
            "economics.design_hours 8000 h",
            "AACE class 3 to 4, ±30 %",
            "extrapolated above 136 t/d",
        )
    )


def test_explain_goes_down_to_the_files_lines():
    lines = data("explain", WORKED, "depreciation")["lines"]
    assert lines["depreciation"]["numbers"] == "416,354,378 EUR × 0.0943929 1/a"
    assert "Eq. 7" in lines["annuity_factor"]["citation"]
    assert lines["equipment.column.max_scale"]["input"]["line"] == 26
    assert all(used in lines for line in lines.values() for used in line["uses"])
    assert list(data("explain", WORKED, "tci", "--depth", 1)["lines"]) == ["tci", "fci", "wc"]
    assert "did you mean 'lcop'" in refusal("explain", WORKED, "lcpo")


def test_users_text_stays_text():
    plant = yaml.safe_load(SIMPLE) | {"name": "=SUM(A1)"}
    plant["equipment"]["unit"]["name"] = "[red]x\x1b[2J <script>|*"
    file = write(yaml.safe_dump(plant))
    assert "[red]x [2J <script>|*" in cestea("run", file).out
    assert r"\[red\]x \[2J &lt;script&gt;\|\*" in cestea("run", file, "--format", "markdown").out
    assert cestea("run", file, "--format", "csv").rows[0]["name"] == "'=SUM(A1)"


def test_nothing_is_written_over_an_input_or_lost():
    write("id,plant_type,cost\nx,fluid,1 EUR\n", "items.csv")
    file = write("basis: {currency: EUR, year: 2023}\nequipment: items.csv")
    assert "is an input" in refusal("run", file, "--output", "./items.csv")
    assert "YAML" in refusal("run", file, "--output", file)
    assert "folder does not exist" in refusal("run", file, "--output", "no/such.json")
    write("earlier", "kept.json")
    refusal("run", file, "--set", "basis.year=soon", "--output", "kept.json")
    assert Path("kept.json").read_text() == "earlier"


def test_the_same_input_gives_the_same_bytes():
    runs = [
        subprocess.run(
            [*PROGRAM, "run", METHANOL, "--format", "json"],
            env=ENVIRONMENT | {"PYTHONHASHSEED": seed},
            capture_output=True,
        ).stdout
        for seed in "12"
    ]
    assert runs[0] == runs[1]
    assert json.loads(runs[0])["results"][0]["inputs"]["economics.interest_rate"]["value"] == approx(0.07)


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [
        (["--help"], "numpy"),
        (["--version"], "numpy"),
        (["run", WORKED], "scipy|matplotlib|jinja2|xlsxwriter|calamine|molmass"),
        (["montecarlo", WORKED, "--samples", "100", "--capital-accuracy"], "scipy|matplotlib"),
        (["sensitivity", WORKED], "scipy|matplotlib"),
    ],
)
def test_heavy_libraries_wait_until_they_are_needed(arguments, absent):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *PROGRAM[1:], *arguments],
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0
    assert [name for name in absent.split("|") if name in done.stderr] == []


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_leaves_no_half_written_file():
    write("earlier", "out.csv")
    command = [
        *PROGRAM,
        "sweep",
        WORKED,
        "--vary",
        "streams.electricity.price=1..2 EUR/MWh:90000000",
        "--output",
        "out.csv",
    ]
    with subprocess.Popen(
        command,
        env=ENVIRONMENT,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        while running.poll() is None and not any(path.stat().st_size > 100 for path in Path().iterdir()):
            time.sleep(0.02)
        running.send_signal(signal.SIGINT)
        assert b"Traceback" not in running.communicate()[1]
    assert (running.returncode, os.listdir(), Path("out.csv").read_text()) == (130, ["out.csv"], "earlier")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("form", ["table", "json"])
def test_a_full_disk_is_one_error(form):
    with open("/dev/full", "w") as full:
        command = [*PROGRAM, "run", write(SIMPLE), "--format", form]
        done = subprocess.run(command, env=ENVIRONMENT, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


def test_shell_completion(monkeypatch):
    for name, value in {
        "_CESTEA_COMPLETE": "complete_bash",
        "COMP_WORDS": "cestea sweep --v",
        "COMP_CWORD": "2",
    }.items():
        monkeypatch.setenv(name, value)
    assert cestea().out.split() == ["--vary"]


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(command):
    assert f"    cestea {command}" in cestea(command, "--help").out


def test_a_batch_does_not_write_over_what_a_broken_plant_reads():
    wind = write("wind\n" + "0.5\n" * 100, "wind.csv")
    operation = {"generators": {"wind": {"capacity": "1 MW", "profile": {"file": "wind.csv"}}}}
    operation["electrolyzer"] = {"capacity": "1 MW", "demand": "50 kWh/kg"}
    plant("broken.yaml", operation=operation, product={"name": "hydrogen"})
    assert "would be overwritten" in refusal("run", "broken.yaml", write(SIMPLE), "--output", wind)
    assert wind.read_text().startswith("wind\n0.5")
