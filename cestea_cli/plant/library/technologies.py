"""The library's technologies: their data sheets, their figures, and their cost sources for one year."""

from dataclasses import dataclass, field, replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from cestea_cli.diagnostics import suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import GRADES, library, literature_rows
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.quantity import parse_quantity, parse_unit

YEARS = (2020, 2025, 2030, 2040, 2050)


class YearlyFigures(NamedTuple):
    """One figure over the years that its publisher gives. `page` is its place in the publication."""

    values: dict[int, float]
    unit: str
    about: str = ""
    page: str = ""

    def at(self, year: int) -> float:
        """Interpolate linearly between the publisher's years. Outside them, return the nearest value.

        >>> cost = YearlyFigures({2030: 650.0, 2040: 500.0}, "EUR/kW")
        >>> cost.at(2020), cost.at(2034), cost.at(2050)
        (650.0, 590.0, 500.0)
        """
        for (start, first), (end, last) in pairwise(self.values.items()):
            if start <= year < end:
                return first + (last - first) * (year - start) / (end - start)
        return self.values[min(self.values) if year < min(self.values) else max(self.values)]

    def text(self, year: int) -> str:
        return f"{self.at(year):.7g} {self.unit}".strip()

    def years_read(self, year: int) -> str:
        """Describe which of the publisher's years give the value for this year."""
        before, after = [known for known in self.values if known <= year], [k for k in self.values if k >= year]
        if before and after and year not in self.values:
            return f"{year}, linear between {before[-1]} and {after[0]}"
        return str(before[-1] if before else after[0])

    def relative_to(self, other: "YearlyFigures") -> "YearlyFigures":
        """Divide this series by another, in the years that this one has."""
        return YearlyFigures({year: value / other.at(year) for year, value in self.values.items()}, "", "", self.page)


class DataSheet(NamedTuple):
    """`figures` are the central values. `bounds` holds the low and high estimates, where there are any."""

    figures: dict[str, YearlyFigures]
    bounds: dict[str, dict[str, YearlyFigures]]


@cache
def sheet(name: str) -> DataSheet:
    found = DataSheet({}, {})
    for row in data_files.grouped_rows("data_sheets", "sheet")[name,]:
        values = {year: float(row[str(year)]) for year in YEARS if row[str(year)]}
        series = YearlyFigures(values, row["unit"], row["about"], row["page"])
        if row["estimate"] == "central":
            found.figures[row["figure"]] = series
        else:
            found.bounds.setdefault(row["figure"], {})[row["estimate"]] = series
    return found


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
            if self.main_source.get("sized") == "by_year":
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
    """Return the label, citation and grade of a source that has data sheets."""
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
    """Return a technology for each data sheet that has an id of its own, with that sheet as its only source."""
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


Fields = dict[str, Any]

DURATION = "technology.duration"
"""The name by which the formula of a battery's range asks for its item's duration."""

_PLANT_KEYS = ("scope", "scaling_factor", "max_scale", "cost_factor")
_SUPPLIED = {"scope": "its scope is taken as {}", "scaling_factor": "its exponent is taken as {}"}


@cache
def source_fields(technology: Technology, name: str, year: int, as_fci: bool = False) -> Fields:
    """Return the keys of one source. The result is cached, so the caller must not change it."""
    recipe = technology.sources[name]
    fields = _from_sheets(recipe, year) if "sheets" in recipe else _from_literature(technology, recipe, year)
    fields |= {key: recipe[key] for key in _PLANT_KEYS if key in recipe}
    scope = fields.get("scope") or library("equipment")[recipe["library"]].fields["scope"]
    if as_fci and scope != "fci":
        fields["cost_factor"] = f"{fields.get('cost_factor', '= 1')} * {_fci_ratio(technology.plant_type, scope)}"
        fields |= {"scope": "fci", "citation": f"{fields['citation']}; brought to FCI by the method cestea"}
    return fields


def _fci_ratio(plant_type: str, scope: str) -> str:
    """Return the ratio of FCI to a purchased or an installed cost, by the ratio factors of the method cestea.

    >>> _fci_ratio("electrolyzer", "purchased"), _fci_ratio("fluid", "installed")
    ('1.52', '5.04 / 3.6')
    """
    method = load_method(None)
    shares = {part: parse_quantity(text).number / 100 for part, text in method.table("plant_types")[plant_type].items()}
    installed = 1 + sum(share for part, share in shares.items() if "installed" in method.table("capital")[part])
    whole = 1 + sum(shares.values())
    return f"{whole:g} / {installed:g}" if scope == "installed" else f"{whole:g}"


def source_note(technology: Technology, name: str) -> str:
    """Return the source's note, followed by the assumptions that were made for it."""
    recipe = technology.sources[name]
    if "sheets" in recipe:
        about = publication(recipe)
        assumed = "Its scope is not stated, and is taken as the FCI." if about["grade"] == "C" else ""
        return " ".join(filter(None, (recipe.get("note"), about.get("note"), assumed)))
    assumed = "; ".join(_assumptions(recipe))
    return " ".join(filter(None, (recipe.get("note"), assumed and f"{assumed[0].upper()}{assumed[1:]}.")))


def _assumptions(recipe: Recipe) -> list[str]:
    assumed = [_SUPPLIED[key].format(recipe[key]) for key in library("equipment")[recipe["library"]].needs]
    if "year" in recipe:
        assumed.append(f"it is a cost of {recipe['year']}, carried to other years along the Danish sheet's trend")
    return assumed


def _from_literature(technology: Technology, recipe: Recipe, year: int) -> Fields:
    """Return a literature cost, which may follow the first source's trend c: C(year) = C × c(year) / c(own year)."""
    entry = library("equipment")[recipe["library"]]
    citation = "; ".join([entry.cited, *_assumptions(recipe)])
    fields: Fields = {"library": entry.id, "name": entry.label, "citation": citation}
    if "high" in recipe:
        low, unit = parse_quantity(entry.fields["specific_cost"])
        high = parse_quantity(library("equipment")[recipe["high"]].fields["specific_cost"]).number
        middle = (low + high) / 2
        fields["specific_cost"] = f"{middle:g} {unit}"
        fields["range"] = {"low": f"= {low:g} / {middle:g}", "high": f"= {high:g} / {middle:g}"}
    if "year" in recipe:
        trend = sheet(technology.main_source["sheets"][0]).figures["investment"]
        fields["cost_factor"] = f"= {trend.at(year):.7g} / {trend.at(int(recipe['year'])):.7g}"
    return fields


def _from_sheets(recipe: Recipe, year: int) -> Fields:
    about, sheets = publication(recipe), [sheet(name) for name in recipe["sheets"]]
    first = sheets[0].figures
    cost = first.get("investment") or first["investment_energy"]
    if "investment_power" in first:
        fields = _battery_cost(sheets[0], year)
    elif recipe.get("sized") == "modular":
        fields = {"specific_cost": cost.text(year)} | _range(sheets[0], year)
    else:
        fields = {"curve": _curve(recipe, sheets, year)}
    pages = ", ".join(each.figures.get("investment", cost).page for each in sheets)
    when = "the sizes of its years" if recipe.get("sized") == "by_year" else f"technology of {cost.years_read(year)}"
    citation = f"{about['citation']}: {pages}; {when} [{about['checked']}]"
    return fields | {"name": about["label"], "scope": "fci", "citation": citation}


def _curve(recipe: Recipe, sheets: list[DataSheet], year: int) -> Fields:
    points = {}
    for each in sheets:
        years = list(each.figures["size"].values) if recipe.get("sized") == "by_year" else [year]
        for own_year in years:
            size = recipe.get("size") or each.figures["size"].text(own_year)
            point = {"reference_scale": size, "specific_cost": each.figures["investment"].text(own_year)}
            points[parse_quantity(size).number] = point | _range(each, year)
    ordered = [points[size] for size in sorted(points)]
    names = ["reference"] if len(ordered) == 1 else [f"size_{position + 1}" for position in range(len(ordered))]
    return dict(zip(names, ordered, strict=True))


def _range(found: DataSheet, year: int) -> Fields:
    """Return the low and high cost as ratios to the central cost, interpolated between the years that have them."""
    central, bounds = found.figures["investment"], found.bounds.get("investment", {})

    def ratio(bound: YearlyFigures) -> str:
        if year in bound.values:
            return f"= {bound.at(year):.7g} / {central.at(year):.7g}"
        return f"{bound.relative_to(central).at(year):.5g}"

    return {"range": {end: ratio(bound) for end, bound in bounds.items()}} if bounds else {}


def _battery_cost(found: DataSheet, year: int) -> Fields:
    """Return a battery's cost, c_energy + c_power / duration. Its range takes both parts low, or both high."""

    def cost(end: str | None = None) -> str:
        parts = []
        for name in ("investment_energy", "investment_power"):
            central = found.figures[name]
            ratio = 1 if end is None else found.bounds[name][end].relative_to(central).at(year)
            parts.append(f"{central.at(year) * ratio:.5g} {central.unit}")
        return f"{parts[0]} + {parts[1]} / {DURATION}"

    spread = {"low": f"= min(1, ({cost('low')}) / ({cost()}))", "high": f"= max(1, ({cost('high')}) / ({cost()}))"}
    energy, power = (found.figures[name].text(year) for name in ("investment_energy", "investment_power"))
    return {"specific_cost": energy, "power_cost": power, "range": spread}
