"""Expressing a technology's sources for one year in the keys of a plant file."""

from functools import cache
from typing import Any

from cestea_cli.plant.library.data_sheets import DataSheet, YearlyFigures, sheet
from cestea_cli.plant.library.entries import library
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.library.technologies import Recipe, Technology, publication
from cestea_cli.units.quantity import parse_quantity

Fields = dict[str, Any]

DURATION = "technology.duration"
"""The name by which the formula of a battery's range asks for its item's duration."""

_PLANT_KEYS = ("scope", "scaling_factor", "max_scale", "cost_factor")
_SUPPLIED = {"scope": "its scope is taken as {}", "scaling_factor": "its exponent is taken as {}"}


@cache
def source_fields(technology: Technology, name: str, year: int, as_fci: bool = False) -> Fields:
    """Return the keys of one source. The result is cached, so the caller must not change it."""
    recipe = technology.all_sources[name]
    if "library" in recipe:
        fields = _from_literature(technology, recipe, year)
    else:
        fields = _from_sheets(recipe, year) if "sheets" in recipe else _from_points(recipe)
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
    recipe = technology.all_sources[name]
    if "library" not in recipe:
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


def _from_points(recipe: Recipe) -> Fields:
    about = publication(recipe)
    curve = {
        f"size_{position}": {"reference_scale": size, "specific_cost": f"= {cost} / ({size})"}
        for position, (size, cost) in enumerate(recipe["points"].items(), 1)
    }
    citation = f"{about['citation']} [{about['checked']}]"
    return {"curve": curve, "name": about["label"], "scope": "fci", "citation": citation}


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
