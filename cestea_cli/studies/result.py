"""The outcome of one run, as plain data."""

from dataclasses import dataclass, field
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any, NamedTuple

from cestea_cli.costing.checks.expectations import Expectation
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.lines import SpanData
from cestea_cli.plant.reading.nodes import to_plain


class Input(NamedTuple):
    value: float
    unit: str
    written: str
    origin: str


@dataclass(frozen=True)
class ResultData:
    """The result of one plant. `lines` has the range of each computed line, and is empty if there are `errors`."""

    file: str
    scenario: str | None
    name: str
    method: str | None = None
    currency: str | None = None
    year: int | None = None
    inputs: dict[str, Input] = field(default_factory=dict, repr=False)
    lines: dict[str, SpanData] = field(default_factory=dict, repr=False)
    expectations: list[Expectation] = field(default_factory=list, repr=False)
    warnings: list[Diagnostic] = field(default_factory=list, repr=False)
    notes: list[Diagnostic] = field(default_factory=list, repr=False)
    errors: list[Diagnostic] = field(default_factory=list, repr=False)
    plant: dict[str, Any] | None = field(default=None, repr=False)
    files: tuple[Path, ...] = field(default=(), repr=False)
    composite_curves: dict[str, Any] = field(default_factory=dict, repr=False)

    def __getitem__(self, line: str) -> SpanData:
        return self.lines[line]

    @property
    def label(self) -> str:
        return self.file if self.scenario is None else f"{self.file}:{self.scenario}"


def standalone(plant: CostedPlant) -> dict[str, Any]:
    """Return the plant as plain data that needs no other file."""
    plain: dict[str, Any] = to_plain(plant.document.root.without("scenarios"))
    for path, profile in plant.profiles.items():
        if profile.origin.file is not None:
            *outer, key = path.split(".")
            reduce(getitem, outer, plain)[key] = profile.standalone()
    for name, supplier in plant.suppliers.items():
        if "method" in plain["suppliers"][name] and not supplier.method.is_built_in:
            plain["suppliers"][name]["method"] = supplier.method.data
    return plain if plant.method.is_built_in else plain | {"method": plant.method.data}


def _inputs(plant: CostedPlant) -> dict[str, Input]:
    ledger, assumed = plant.ledger, plant.inputs.assumed
    inputs = {path: Input(float("nan"), "", word, "default") for path, word in assumed.items()}
    for name, line in ledger.lines.items():
        if line.place is not None:
            inputs[name] = Input(line.mean, ledger.unit_of(line).replace("_LHV", ""), line.written, line.place.origin)
    return inputs


def summarize(plant: CostedPlant, totals_only: bool = False) -> ResultData:
    """Return the result as plain data. `totals_only` is enough for a table of many plants, and is quicker."""
    ledger, basis = plant.ledger, plant.basis
    wanted = ledger.key_figures if totals_only else ledger.lines.values()
    lines = {line.name: ledger.span(line) for line in wanted if line.place is None and line is not plant.case}
    return ResultData(
        plant.document.file,
        plant.document.scenario,
        plant.name,
        plant.method.name,
        basis.currency,
        basis.year,
        {} if totals_only else _inputs(plant),
        lines,
        plant.expectations,
        plant.findings("warning"),
        plant.findings("note"),
        plant=None if totals_only else standalone(plant),
        files=plant.files,
        composite_curves={} if totals_only else plant.composite_curves,
    )
