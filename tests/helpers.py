"""Running the command line in this process, on plants that a test writes."""

import csv
import io
import json
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import NamedTuple

import yaml

from cestea_cli.commands.app import run_command

ROOT = Path(__file__).parent.parent
PLANTS = ROOT / "plants"
SHIPPED = sorted(PLANTS.glob("*.yaml"))
METHANOL = PLANTS / "power-to-methanol.yaml"
WORKED = ROOT / "tests" / "data" / "worked-plant.yaml"

# With no interest, the plain annuity makes this 1 MEUR / 10 a + 1000 MWh/a × 50 EUR/MWh over 1000 t/a: 150 EUR/t.
SIMPLE = """\
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a, full_load_hours: 1000 h}
product: {name: fuel, rate: 1 t/h}
equipment:
  unit: {plant_type: fluid, cost: 1 MEUR}
streams:
  power: {kind: utility, rate: 1 MW, price: 50 EUR/MWh}
"""


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def rows(self):
        return list(csv.DictReader(io.StringIO(self.out)))

    @property
    def prose(self):
        return " ".join(self.out.split())


def cestea(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = run_command([str(argument) for argument in arguments])
    return Outcome(status, out.getvalue(), err.getvalue())


def data(*arguments):
    outcome = cestea(*arguments, "--format", "json")
    assert outcome.status in (0, 1), outcome.err
    return outcome.json


def sets(*overrides):
    return [part for override in overrides for part in ("--set", override)]


def result(file, *overrides):
    return data("run", file, *sets(*overrides))["results"][0]


def means(file, *overrides):
    return {name: span["mean"] for name, span in result(file, *overrides)["lines"].items()}


def warning_codes(file, *overrides):
    return [warning["code"] for warning in result(file, *overrides)["warnings"]]


def refusal(*arguments):
    """What a command says when it refuses its input."""
    outcome = cestea(*arguments)
    assert outcome.status == 2, outcome
    assert "cestea failed" not in outcome.err
    return outcome.err


def write(text, name="plant.yaml"):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def plant(name="plant.yaml", **blocks):
    """A plant file in EUR of 2023, unless a basis is given."""
    return write(yaml.safe_dump({"basis": {"currency": "EUR", "year": 2023}} | blocks, sort_keys=False), name)


def one_item(method="cestea", basis=None, **keys):
    return plant(method=method, equipment={"x": {"plant_type": "fluid"} | keys}, **({"basis": basis} if basis else {}))


def dollars(year):
    return {"currency": "USD", "year": year}
