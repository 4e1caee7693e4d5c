"""Technologies: what each measures, which sources it has, and its figures besides cost."""

from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from cestea_cli.diagnostics import suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.library.data_sheets import YearlyFigures, sheet
from cestea_cli.plant.library.entries import GRADES, literature_rows
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.quantity import parse_unit

Recipe = dict[str, Any]
"""One entry under a technology's `sources` in technologies.yaml, which describes the keys."""

DEFAULT_YEAR = 2025
_NOT_FIGURES = ("size", "investment")
_AS_MASS = {"MW": "t/h", "MWh": "t"}


@dataclass(frozen=True)
class MeasuredFlow:
    """Something that a scale may measure. `capacity` is the formula from that scale to the technology's capacity."""

    measure: str
    unit: str
    of: str
    capacity: str = "= scale"
    implied: str = ""
    rates_profiles: str = ""
    mistaken_for: str = ""

    @property
    def carrier(self) -> dict[str, Any]:
        found: dict[str, Any] = data_files.entries("technologies")["carriers"][self.of]
        return found

    @property
    def units(self) -> str:
        """Its own, and that of its mass if it is a fuel with a heating value."""
        has_mass = self.unit in _AS_MASS and "lhv" in self.carrier
        return f"{self.unit} or {_AS_MASS[self.unit]}" if has_mass else self.unit


@dataclass(frozen=True)
class Technology:
    """The first of `flows` is the capacity that its costs are per."""

    id: str
    name: str
    group: str
    plant_type: str
    flows: tuple[MeasuredFlow, ...]
    sources: dict[str, Recipe]
    words: str = ""
    kind: str = ""
    note: str = ""
    caution: str = ""
    includes: list[str] = field(default_factory=list)
    figures: str = ""
    example: str = ""

    @property
    def lead(self) -> Recipe:
        """The source whose figures and fall in cost stand for the technology."""
        return next(iter(self.sources.values()))

    @property
    def ways_to_size(self) -> list[str]:
        """Each flow in words, with the key that it needs."""
        ways = []
        for flow in self.flows:
            is_default = flow is self.flows[0] or flow.implied
            ways.append(f"{flow.measure} in {flow.units}" + ("" if is_default else f" (with measure: {flow.measure})"))
        return ways

    @property
    def has_duration(self) -> bool:
        return "investment_power" in self._lead_figures()

    @property
    def has_stack(self) -> bool:
        return "stack_life" in self._lead_figures()

    @property
    def years(self) -> list[int]:
        """The years of its projection; none if it costs the same in every year."""
        figures = self._lead_figures()
        cost = figures.get("investment") or figures.get("investment_energy")
        return [] if cost is None or len(cost.values) < 2 or self.lead.get("sized") == "by_year" else list(cost.values)

    @property
    def followers(self) -> list[str]:
        """The sources that have no projection of their own, and follow the first one's."""
        return [name for name, recipe in self.sources.items() if "year" in recipe]

    def example_scale(self, year: int) -> str:
        size = None if self.lead.get("sized") == "modular" else self._lead_figures().get("size")
        return self.example or (
            f"100 {self.flows[0].unit}" if size is None else f"{round(size.at(year), 1):g} {size.unit}"
        )

    def named_figures(self) -> dict[str, YearlyFigures]:
        """What a formula may name: efficiency, lifetime, O&M, and what goes in and out."""
        known = {} if self.figures == "none" else self._lead_figures()
        figures = {name: series for name, series in known.items() if not name.startswith(_NOT_FIGURES)}
        if "fixed_om" in figures and (share := _share_of_investment(known["fixed_om"], known.get("investment"))):
            figures["fixed_om_share"] = share
            # Per kW, it falls over the years only because the sheet's plant grows.
            if self.lead.get("sized") == "by_year":
                figures["fixed_om"] = share
        return figures

    def _lead_figures(self) -> dict[str, YearlyFigures]:
        return sheet(self.lead["sheets"][0]).figures if "sheets" in self.lead else {}


def _share_of_investment(cost: YearlyFigures, investment: YearlyFigures | None) -> YearlyFigures | None:
    if cost.unit == "%/a":
        return cost
    if investment is None or not parse_unit(cost.unit).fits(parse_unit(f"{investment.unit}/a")):
        return None
    percent = {year: 100 * share for year, share in cost.over(investment).values.items()}
    return YearlyFigures(percent, "%/a", "of the investment", cost.page)


def publication(recipe: Recipe) -> dict[str, str]:
    """The label, citation and grade of a source that has data sheets."""
    found: dict[str, str] = data_files.entries("technologies")["publications"][recipe["publication"]]
    transcriber = "" if found["grade"] == "A" else "; transcribed from PyPSA technology-data"
    return found | {"checked": GRADES[found["grade"]] + transcriber}


@cache
def technologies() -> dict[str, Technology]:
    found = {}
    for name, about in data_files.entries("technologies")["technologies"].items():
        flows = tuple(MeasuredFlow(**flow) for flow in (about["capacity"], *about.get("also", ())))
        rest = {key: value for key, value in about.items() if key not in ("capacity", "also")}
        found[name] = Technology(id=name, flows=flows, **rest)
    return found


@cache
def single_sheets() -> dict[str, Technology]:
    """Each data sheet with an id of its own, as its technology without the other sources and sizes."""
    return {
        name: replace(technology, id=name, sources={source: recipe | {"sheets": [name]}})
        for technology in technologies().values()
        for source, recipe in technology.sources.items()
        for name in recipe.get("sheets", ())
        if name not in technologies()
    }


def find_technology(written: str) -> Technology | None:
    wanted = canonical(written)
    if wanted in technologies():
        return technologies()[wanted]
    return next((found for name, found in single_sheets().items() if canonical(name) == wanted), None)


def suggest_technology(written: str) -> str:
    """A fix that names the technologies with all the words of what was written, or else the nearest id."""
    if written in literature_rows():
        return f"it is a literature cost: write library: {written}, and give a plant_type"
    words = canonical(written).split("_")
    holding = [
        name
        for name, found in technologies().items()
        if set(words) <= set(canonical(f"{name} {found.name} {found.words}".replace(",", "")).split("_"))
    ]
    if holding:
        return f"choose from {', '.join(holding)}" if len(holding) > 1 else f"did you mean '{holding[0]}'?"
    return suggest(written, technologies(), "`cestea library technology` lists them")
