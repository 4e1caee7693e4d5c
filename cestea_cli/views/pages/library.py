"""Searching the library, and showing an entry ready to paste."""

import textwrap
from collections.abc import Iterator
from typing import Any

from cestea_cli.diagnostics import Place, refuse, suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import Correlation, all_correlations
from cestea_cli.plant.library.entries import Entry, library
from cestea_cli.plant.library.methods import built_in_names, load_method
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.views.blocks import Heading, Page, Paragraph, Table, Verbatim, View

_PLANT_TYPES = {
    "solid": ("biomass", "chipper", "dryer", "mill", "torrefaction", "feeding", "conveyor", "crusher"),
    "solid_fluid": ("gasifier", "cyclone", "filter", "electrostatic"),
    "electrolyzer": ("electrolyser", "soe"),
    "turnkey": ("dac", "plant_", "pv"),
}


def all_entries() -> list[Entry]:
    entries = [entry for kind in ("equipment", "price", "catalyst", "stack") for entry in library(kind).values()]
    entries += [_correlation(name, correlation) for name, correlation in all_correlations().items()]
    for method in (load_method(Text.at(name, Place(name))) for name in built_in_names()):
        fields = {name: f"{about['value']} ({about['label']})" for name, about in method.table("factors").items()}
        entries.append(
            Entry(method.name, "method", method.data["title"], fields, method.data["citation"], method.data["checked"])
        )
    for kind, table, keys, column in (
        ("material", "towler_material_factors", ["material"], "f_m"),
        ("location", "towler_location_factors", ["country", "region"], "factor"),
    ):
        for row in data_files.rows(table):
            name = " ".join(row[key] for key in keys if row[key])
            entries.append(
                Entry(name, kind, f"factor {row[column]}", {"factor": row[column]}, row["source"], row["checked"])
            )
    return entries


def _correlation(name: str, correlation: Correlation) -> Entry:
    fields: dict[str, str] = {
        key: " ".join(str(correlation[key]).split())
        for key in ("measure", "unit", "min", "max", "cost", "money", "cost_index")
        if key in correlation
    }
    fields |= {key: ", ".join(correlation[key]) for key in ("materials", "conditions") if key in correlation}
    conditions = correlation.get("conditions", {})
    needs = tuple(
        f"{key}: 2 {about['unit']}".removesuffix(" 1") for key, about in conditions.items() if "default" not in about
    )
    return Entry(
        name,
        "correlation",
        correlation["name"],
        fields,
        correlation["citation"],
        correlation["checked"],
        correlation.get("note", ""),
        needs,
    )


def library_view(words: list[str]) -> View:
    """One entry if the words are its id; otherwise every entry that holds them all."""
    entries, wanted = all_entries(), [canonical(word) for word in words]
    wanted = wanted[1:] if wanted[:1] in (["search"], ["show"], ["list"]) else wanted
    searches = words[:1] in (["search"], ["list"])
    matches = [
        entry
        for entry in entries
        if all(word in canonical(" ".join((entry.id, entry.kind, entry.subject, entry.citation))) for word in wanted)
    ]
    exact = [entry for entry in entries if canonical(entry.id) == "_".join(wanted) and not searches]
    if exact and (words[0] == "show" or "_" in exact[0].id or "." in exact[0].id or exact[0].kind != "catalyst"):
        matches = exact
    if not matches:
        fix = suggest(
            " ".join(wanted), (entry.id for entry in entries), "try fewer words; `cestea library` lists everything"
        )
        raise refuse("library", f"nothing in the library matches '{' '.join(words)}'", fix)

    def rows() -> Iterator[list[Any]]:
        yield ["id", "kind", "subject", "fields", "needs", "citation", "checked", "note"]
        for e in matches:
            yield [
                e.id,
                e.kind,
                e.subject,
                "; ".join(f"{key}: {value}" for key, value in e.fields.items()),
                "; ".join(e.needs),
                e.citation,
                e.checked,
                e.note,
            ]

    def data() -> dict[str, Any]:
        return {
            "entries": [entry._asdict() | {"needs": list(entry.needs), "snippet": snippet(entry)} for entry in matches]
        }

    return View(lambda: _entry_page(matches[0]) if len(matches) == 1 else _list_page(matches), data, rows)


def _list_page(entries: list[Entry]) -> Page:
    table = Table("", ["id", "kind", "what", "checked"], "<<<<")
    for entry in entries:
        size = entry.fields.get("reference_scale") or entry.fields.get("specific_cost") or entry.fields.get("price")
        what = entry.subject.replace("_", " ") + (f", {size}" if size else "")
        what = f"{entry.fields['measure']} in {entry.fields['unit']}" if entry.kind == "correlation" else what
        checked = entry.checked.split(":")[0].split(";")[0]
        table.add(entry.id, entry.kind, what, "in paper" if checked.startswith("read in") else checked)
    table.caption = f"{len(entries)} entries. `cestea library show ID` shows one, ready to paste."
    return [table]


def _entry_page(entry: Entry) -> Page:
    table = Table("", ["", ""], "<<")
    for key, value in (
        entry.fields | {"source": entry.citation, "checked": entry.checked, "note": entry.note.strip()}
    ).items():
        if value:
            table.add(key, value)
    return [
        Heading(entry.id, f"{entry.kind}: {entry.subject.replace('_', ' ')}"),
        table,
        Paragraph("Ready to paste:", "strong"),
        Verbatim(snippet(entry)),
    ]


def snippet(entry: Entry) -> str:
    name, fields = entry.id.rpartition(".")[2], entry.fields
    if entry.kind in ("equipment", "correlation"):
        subject = entry.subject if entry.kind == "equipment" else entry.id.split(".")[1]
        plant_type = next((found for found, starts in _PLANT_TYPES.items() if subject.startswith(starts)), "fluid")
        if entry.kind == "equipment":
            size = fields.get("reference_scale") or "100 " + fields["specific_cost"].partition("/")[2].strip("()")
            rest = [f"library: {entry.id}", *(f"{key}:  # the source does not say; supply it" for key in entry.needs)]
        else:
            size = f"{fields.get('max', 100)} {fields['unit']}".removesuffix(" 1")
            rest = [
                f"correlation: {entry.id}",
                *[f"conditions: {{{', '.join(entry.needs)}}}  # your own"] * bool(entry.needs),
            ]
        lines = [f"plant_type: {plant_type}", f"scale: {size}  # your {fields['measure']}", *rest]
        return f"equipment:\n  {name}:\n" + textwrap.indent("\n".join(lines), "    ")
    if entry.kind == "price":
        per = fields["price"].partition("/")[2]
        if "km" in per:
            return f"delivery:\n  distance: 10000 km  # your own\n  rate: {{library: {name}}}"
        kind = "byproduct" if "sale" in name else "waste" if "waste" in name or "disposal" in name else "utility"
        return f"streams:\n  {name}:\n    kind: {kind}\n    rate: 1 {per}/h  # your own\n    price: {{library: {name}}}"
    if entry.kind == "catalyst":
        inputs = {
            "ghsv": "gas_flow: 10000 Nm3/h",
            "whsv": "feed: 1 t/h",
            "productivity": "output: 1 t/h",
            "void_fraction": "bed_volume: 10 m3",
        }
        usable = [key for key in inputs if key in fields and (key != "ghsv" or "bed_density" in fields)]
        return (
            f"catalysts:\n  {name}_catalyst:\n    library: {name}\n    "
            f"{inputs[usable[0]] if usable else 'mass: 10 t'}  # your own"
        )
    keys = {
        "stack": "# in an item under equipment:\nstack",
        "material": "# in an item under equipment:\nmaterial",
        "location": "# under basis:\nlocation_factor",
    }
    return f"{keys.get(entry.kind, entry.kind)}: {entry.id}"
