"""The library's groups and entries, each with the YAML that uses it in a plant file."""

import textwrap
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from cestea_cli.plant.library.entries import Entry, emission_factors
from cestea_cli.plant.library.technologies import DEFAULT_YEAR, Technology, find_technology
from cestea_cli.views.blocks import Heading, Page, Paragraph, Table, Verbatim, View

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
    "catalyst": _catalyst,
    "learning_rate": _learning_rate,
    "emission_factor": _emission_factor,
    "profile": _profile,
}


# In the order of a page: each kind's title, and what it is for.
_KINDS = {
    "technology": ("Technologies", "units by year, from several sources"),
    "correlation": ("Correlations", "equipment, by Towler, Turton and Seider"),
    "equipment": ("Literature costs", "literature costs, scaled by size"),
    "price": ("Prices", "utilities, feedstocks and transport"),
    "catalyst": ("Catalysts", "price, lifetime and space velocity"),
    "stack": ("Stacks", "share of the cost, and lifetime"),
    "learning_rate": ("Learning rates", "fall in cost per doubling of capacity"),
    "emission_factor": ("Emission factors", "grids, fuels and fossil comparators"),
    "profile": ("Hourly profiles", "a year of wind, sun and power prices"),
    "method": ("Methods", "the factors from equipment to LCOP"),
    "material": ("Material factors", "relative to carbon steel"),
    "location": ("Location factors", "relative to the US Gulf Coast"),
}
_COLUMNS = (
    "id",
    "kind",
    "subject",
    "fields",
    "needs",
    "citation",
    "checked",
    "note",
    "label",
    "scope",
    "valid",
    "grade",
)


def entries_view(entries: Sequence[Entry], page: Callable[[], Page]) -> View:
    def rows() -> Iterator[list[Any]]:
        yield list(_COLUMNS)
        for entry in entries:
            fields = "; ".join(f"{key}: {value}" for key, value in entry.fields.items())
            cells = entry._asdict() | {"fields": fields, "needs": "; ".join(entry.needs)}
            yield [cells[column] for column in _COLUMNS]

    def data() -> dict[str, Any]:
        return {"entries": [e._asdict() | {"needs": list(e.needs), "snippet": snippet(e)} for e in entries]}

    return View(page, data, rows)


def overview_page(entries: Sequence[Entry]) -> Page:
    counts = Counter(entry.kind for entry in entries)
    groups = Counter(entry.fields["group"] for entry in entries if entry.kind == "technology")
    table = Table("", ["group", "entries", ""], "<><")
    for kind, (_, purpose) in _KINDS.items():
        table.add(kind, str(counts[kind]), purpose)
        for group, count in groups.items() if kind == "technology" else ():
            table.add(group.lower(), str(count), tone="faint", indent=1)
    costs = counts["technology"] + counts["correlation"] + counts["equipment"]
    examples = (
        "cestea library technology             # list a group\n"
        "cestea library CO2 capture            # search by plain words\n"
        "cestea library show pem_electrolyzer  # compare its sources, and paste it"
    )
    return [Heading("The library", f"{len(entries):,} entries, of which {costs} are costs"), table, Verbatim(examples)]


def list_page(entries: Sequence[Entry]) -> Page:
    grids = [entry for entry in entries if entry.id.startswith("grid_") and entry.kind == "emission_factor"]
    others = [entry for entry in entries if entry not in grids]
    tables = [_table(kind, found) for kind in _KINDS if (found := [entry for entry in others if entry.kind == kind])]
    tables += [_grids(grids)] if grids else []
    sentences = [f"{len(entries)} {'entry' if len(entries) == 1 else 'entries'}."]
    if any(entry.grade for entry in entries):
        sentences.append(
            "Grade A was read in the publisher's own file, B is second-hand, and in C something is inferred."
        )
    sentences.append("`cestea library show ID` shows one, ready to paste.")
    return [*tables, Paragraph(" ".join(sentences), "faint")]


def _table(kind: str, entries: list[Entry]) -> Table:
    title = _KINDS[kind][0]
    if kind == "technology":
        return _technologies(title, entries)
    if kind == "correlation":
        table = Table(title, ["id", "valid for", "grade"], "<<<")
        rows = [(entry.id, entry.valid, entry.grade) for entry in entries]
    elif kind == "equipment":
        table = Table(title, ["id", "what", "grade"], "<<<")
        rows = [(entry.id, f"{_what(entry)}; {entry.label}", entry.grade) for entry in entries]
    else:
        table = Table(title, ["id", "what", ""], "<<>")
        rows = [(entry.id, _what(entry), _value(entry)) for entry in entries]
    for row in rows:
        table.add(*row)
    return table


def _grids(entries: list[Entry]) -> Table:
    table = Table("Emission factors of grids, over the life cycle of generation", ["id", "region and year", ""], "<<>")
    for entry in entries:
        table.add(entry.id, entry.subject.partition(":")[0], _value(entry))
    return table


def _technologies(title: str, entries: list[Entry]) -> Table:
    table = Table(title, ["id", "what", "sources"], "<<<")
    groups = dict.fromkeys(entry.fields["group"] for entry in entries)
    is_grouped = len(entries) > 3 * len(groups) > 3
    for group in groups:
        if is_grouped:
            table.add(group, tone="strong")
        for entry in [entry for entry in entries if entry.fields["group"] == group]:
            table.add(entry.id, entry.subject, entry.fields["grades"].replace(",", ""), indent=int(is_grouped))
    table.caption = "Each letter is one source, by its grade."
    return table


def _what(entry: Entry) -> str:
    size = entry.fields.get("reference_scale") or entry.fields.get("specific_cost")
    return entry.subject.replace("_", " ") + (f", {size}" if size else "")


def _value(entry: Entry) -> str:
    fields = entry.fields
    if entry.kind == "learning_rate":
        return fields.get("rate") or f"{fields['low']} to {fields['high']}"
    if entry.kind == "profile":
        return ", ".join(fields)
    return fields.get("emission_factor") or fields.get("price") or ""


def entry_page(entry: Entry) -> Page:
    table = Table("", ["", ""], "<<")
    about = {"scope": entry.scope, "valid for": entry.valid, "source": entry.citation, "checked": entry.checked}
    if entry.kind == "correlation":
        about["checked"] = f"grade {entry.grade}: {entry.checked}"
    for key, value in (entry.fields | about | {"note": entry.note.strip()}).items():
        if value and key not in ("min", "max"):
            table.add(key.replace("_", " "), value)
    subtitle = f"{entry.kind}: {entry.subject}".replace("_", " ")
    return [Heading(entry.id, subtitle), table, Paragraph("Ready to paste:", "strong"), Verbatim(snippet(entry))]
