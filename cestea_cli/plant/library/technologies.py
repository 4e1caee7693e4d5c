"""The library's technologies: how each is sized, its cost sources, and its technical figures."""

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
    """A flow that a scale may measure. `capacity` is the formula that converts it to the technology's capacity."""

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
        """The flow's unit, and also a unit of mass if the flow is a fuel with a heating value."""
        has_mass = self.unit in _AS_MASS and "lhv" in self.carrier
        return f"{self.unit} or {_AS_MASS[self.unit]}" if has_mass else self.unit


@dataclass(frozen=True, eq=False)
class Technology:
    """One technology of the library. Its specific costs refer to the first of `flows`."""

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
    needs: str = ""
    evidence: dict[str, str] = field(default_factory=dict)
    optional_sources: dict[str, Recipe] = field(default_factory=dict)

    @property
    def all_sources(self) -> dict[str, Recipe]:
        return self.sources | self.optional_sources

    @property
    def main_source(self) -> Recipe:
        """The first source, which gives the technology's figures and its cost trend over the years."""
        return next(iter(self.sources.values()))

    @property
    def ways_to_size(self) -> list[str]:
        """A description of each flow by which an item can be sized, with the key that selects it."""
        ways = []
        for flow in self.flows:
            is_default = flow is self.flows[0] or flow.implied
            ways.append(f"{flow.measure} in {flow.units}" + ("" if is_default else f" (with measure: {flow.measure})"))
        return ways

    @property
    def has_duration(self) -> bool:
        return "investment_power" in self._main_figures()

    @property
    def has_stack(self) -> bool:
        return "stack_life" in self._main_figures()

    @property
    def years(self) -> list[int]:
        """The years of the cost projection. The list is empty if the cost is the same in every year."""
        figures = self._main_figures()
        cost = figures.get("investment") or figures.get("investment_energy")
        return (
            []
            if cost is None or len(cost.values) < 2 or self.main_source.get("sized") == "by_year"
            else list(cost.values)
        )

    @property
    def followers(self) -> list[str]:
        """The sources that have no projection of their own, and follow the first source's trend."""
        return [name for name, recipe in self.sources.items() if "year" in recipe]

    def example_scale(self, year: int) -> str:
        size = None if self.main_source.get("sized") == "modular" else self._main_figures().get("size")
        return self.example or (
            f"100 {self.flows[0].unit}" if size is None else f"{round(size.at(year), 1):g} {size.unit}"
        )

    @cache  # noqa: B019 - the technologies live as long as the process
    def named_figures(self) -> dict[str, YearlyFigures]:
        """Return the figures that a formula may name: efficiency, lifetime, O&M, inputs and outputs."""
        known = {} if self.figures == "none" else self._main_figures()
        figures = {name: series for name, series in known.items() if not name.startswith(_NOT_FIGURES)}
        if "fixed_om" in figures and (share := _share_of_investment(known["fixed_om"], known.get("investment"))):
            figures["fixed_om_share"] = share
            # Per kW, it falls over the years only because the sheet's plant grows.
            if self.main_source.get("sized") == "by_year" and len(set(known["fixed_om"].values.values())) > 1:
                figures["fixed_om"] = share
        return figures

    def _main_figures(self) -> dict[str, YearlyFigures]:
        return sheet(self.main_source["sheets"][0]).figures if "sheets" in self.main_source else {}


def _share_of_investment(cost: YearlyFigures, investment: YearlyFigures | None) -> YearlyFigures | None:
    if cost.unit == "%/a":
        return cost
    if investment is None or not parse_unit(cost.unit).fits(parse_unit(f"{investment.unit}/a")):
        return None
    percent = {year: 100 * share for year, share in cost.relative_to(investment).values.items()}
    return YearlyFigures(percent, "%/a", "of the investment", cost.page)


def publication(recipe: Recipe) -> dict[str, str]:
    """Return the label, citation and grade of a source that has data sheets or points."""
    found: dict[str, str] = data_files.entries("technologies")["publications"][recipe["publication"]]
    checked, transcriber = GRADES[found["grade"]], found.get("transcribed_from", "PyPSA technology-data")
    return found | {"checked": checked if found["grade"] == "A" else f"{checked}; transcribed from {transcriber}"}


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
    """Return a technology for each data sheet that has an id of its own, with that sheet as its only source."""
    return {
        name: replace(technology, id=name, sources={source: recipe | {"sheets": [name]}}, optional_sources={})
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
    """Return a fix that names the technologies which match all the written words, or else the nearest id."""
    if written in literature_rows():
        return f"it is a literature cost: write library: {written}, and give a plant_type"
    words = canonical(written).split("_")
    matching = [
        name
        for name, found in technologies().items()
        if set(words) <= set(canonical(f"{name} {found.name} {found.words}".replace(",", "")).split("_"))
    ]
    if matching:
        return f"choose from {', '.join(matching)}" if len(matching) > 1 else f"did you mean '{matching[0]}'?"
    return suggest(written, technologies(), "`cestea library technology` lists them")
