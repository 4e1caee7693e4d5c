"""The library's groups, and lists of its entries."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from cestea_cli.plant.library.entries import Entry
from cestea_cli.views.blocks import Heading, Page, Paragraph, Table, Verbatim, View
from cestea_cli.views.pages.library.snippets import snippet

# In the order of a page: each kind's title, and what it is for.
_KINDS = {
    "technology": ("Technologies", "units by year, from several sources"),
    "correlation": ("Correlations", "equipment, by Towler, Turton and Seider"),
    "equipment": ("Literature costs", "literature costs, scaled by size"),
    "price": ("Prices", "utilities, feedstocks and transport"),
    "catalyst": ("Catalysts", "price, lifetime and space velocity"),
    "stack": ("Stacks", "share of the cost, and lifetime"),
    "transport": ("Modes of transport", "ships, pipelines and trucks"),
    "learning_rate": ("Learning rates", "fall in cost per doubling of capacity"),
    "emission_factor": ("Emission factors", "grids, fuels and fossil comparators"),
    "profile": ("Hourly profiles", "hourly wind, sun and power prices"),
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
