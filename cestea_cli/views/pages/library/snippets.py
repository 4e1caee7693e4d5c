"""The YAML to paste into a plant file to use an entry."""

import textwrap

from cestea_cli.plant.library.emission_factors import emission_factors
from cestea_cli.plant.library.entries import Entry
from cestea_cli.plant.library.technologies import DEFAULT_YEAR, Technology, find_technology
from cestea_cli.plant.profiles.shipped import shipped_column

_PLANT_TYPES = {
    "solid": ("biomass", "chipper", "dryer", "mill", "torrefaction", "feeding", "conveyor", "crusher", "solids"),
    "solid_fluid": ("gasifier", "cyclone", "filter", "electrostatic", "pyrolysis_reactor"),
    "electrolyzer": ("electrolyser", "soe"),
    "turnkey": ("dac", "plant_", "pv"),
}
_CATALYST_INPUTS = {
    "ghsv": "gas_flow: 10000 Nm3/h",
    "whsv": "feed: 1 t/h",
    "productivity": "output: 1 t/h",
    "void_fraction": "bed_volume: 10 m3",
}
# An exponent matters little near the reference's size. A scope can mean a factor of five, so none is proposed.
_LACKING = {
    "scaling_factor": "scaling_factor: 0.7  # a guess: the source gives none",
    "scope": "scope:  # the source does not say; write purchased, installed or fci",
}
_IN_AN_ITEM = "# in an item under equipment:\n"
_KEYS = {
    "stack": f"{_IN_AN_ITEM}stack",
    "material": f"{_IN_AN_ITEM}material",
    "location": "# under basis:\nlocation_factor",
}


def snippet(entry: Entry) -> str:
    if entry.kind in _WRITERS:
        return _WRITERS[entry.kind](entry)
    return f"{_KEYS.get(entry.kind, entry.kind)}: {entry.id}"


def _item(name: str, lines: list[str]) -> str:
    return f"equipment:\n  {name}:\n" + textwrap.indent("\n".join(lines), "    ")


def technology_snippet(technology: Technology, scale: str, year: int = DEFAULT_YEAR, measure: str = "") -> str:
    lines = [f"technology: {technology.id}", f"scale: {scale}  # your {measure}" if measure else f"scale: {scale}"]
    if technology.has_duration:
        lines.append("duration: 4 h")
    if year != DEFAULT_YEAR:
        lines.append(f"technology_year: {year}")
    return _item(technology.id, lines)


def _technology(entry: Entry) -> str:
    technology = find_technology(entry.id)
    assert technology is not None
    return technology_snippet(technology, technology.example_scale(DEFAULT_YEAR), measure=entry.fields["measure"])


def _cost(entry: Entry, subject: str, size: str, rest: list[str]) -> str:
    plant_type = next((found for found, starts in _PLANT_TYPES.items() if subject.startswith(starts)), "fluid")
    if plant_type == "turnkey" and entry.scope in ("purchased", "installed") and entry.kind == "equipment":
        plant_type = "fluid"
    lines = [f"plant_type: {plant_type}", f"scale: {size}  # your {entry.fields['measure']}", *rest]
    return _item(entry.id.rpartition(".")[2], lines)


def _equipment(entry: Entry) -> str:
    size = entry.fields.get("reference_scale") or "100 " + entry.fields["specific_cost"].partition("/")[2].strip("()")
    return _cost(entry, entry.subject, size, [f"library: {entry.id}", *(_LACKING[key] for key in entry.needs)])


def _correlation(entry: Entry) -> str:
    size = f"{entry.fields.get('max', 100)} {entry.fields['unit']}".removesuffix(" 1")
    conditions = [f"conditions: {{{', '.join(entry.needs)}}}  # your own"] if entry.needs else []
    return _cost(entry, entry.id.split(".")[1], size, [f"correlation: {entry.id}", *conditions])


def _price(entry: Entry) -> str:
    name, per = entry.id, entry.fields["price"].partition("/")[2]
    if "km" in per:
        return f"delivery:\n  distance: 10000 km  # your own\n  rate: {{library: {name}}}"
    kind = "byproduct" if "sale" in name else "waste" if "waste" in name or "disposal" in name else "utility"
    return f"streams:\n  {name}:\n    kind: {kind}\n    rate: 1 {per}/h  # your own\n    price: {{library: {name}}}"


def _transport(entry: Entry) -> str:
    mode = entry.id
    if "energy_use" in entry.fields and "lhv" not in entry.fields and "rate" not in entry.fields:
        mode = f"{{library: {entry.id}, energy_price: 60 EUR/MWh}}  # your own price"
    leg = f"transport: {mode}\ndistance: 1000 km  # your own"
    return f"delivery:\n  legs:\n    {entry.id}:\n" + textwrap.indent(leg, " " * 6)


def _catalyst(entry: Entry) -> str:
    usable = [
        key for key in _CATALYST_INPUTS if key in entry.fields and (key != "ghsv" or "bed_density" in entry.fields)
    ]
    amount = _CATALYST_INPUTS[usable[0]] if usable else "mass: 10 t"
    return f"catalysts:\n  {entry.id}_catalyst:\n    library: {entry.id}\n    {amount}  # your own"


def _learning_rate(entry: Entry) -> str:
    rate = entry.fields.get("rate") or entry.fields["low"]
    return f"{_IN_AN_ITEM}learning: {{rate: {rate}, growth: 4}}  # your cumulative capacity, relative to today's"


def _emission_factor(entry: Entry) -> str:
    factor = f"emission_factor: {{library: {entry.id}}}"
    if emission_factors()[entry.id].covers in ("supply_and_use", "plant"):
        return f"# under product:\nreplaces:\n  {factor}"
    return f"# in a stream, or under operation.grid:\n{factor}"


def _profile(entry: Entry) -> str:
    lines = ["operation:"]
    if len(shipped_column(entry.id, next(iter(entry.fields)))[0]) > 1:
        lines.append("  weather_years: all  # or a list of some of them")
    if generators := [column for column in entry.fields if column != "price"]:
        lines.append("  generators:")
    for column in generators:
        lines += [f"    {column}:", "      capacity: 100 MW  # your own"]
        lines.append(f"      profile: {{library: {entry.id}, column: {column}}}")
    if "price" in entry.fields:
        lines += ["  grid:", f"    price: {{library: {entry.id}, column: price}}"]
    return "\n".join(lines)


_WRITERS = {
    "technology": _technology,
    "equipment": _equipment,
    "correlation": _correlation,
    "price": _price,
    "transport": _transport,
    "catalyst": _catalyst,
    "learning_rate": _learning_rate,
    "emission_factor": _emission_factor,
    "profile": _profile,
}
