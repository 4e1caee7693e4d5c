"""All entries of the library, in one common form."""

import re
from functools import cache

from cestea_cli.diagnostics import Place
from cestea_cli.plant import data_files
from cestea_cli.plant.library import emission_factors
from cestea_cli.plant.library.correlations import Correlation, all_correlations, label_of_family
from cestea_cli.plant.library.entries import GRADES, Entry, library, literature_rows, valid_sizes
from cestea_cli.plant.library.methods import built_in_names, load_method
from cestea_cli.plant.library.technologies import Recipe, Technology, publication, single_sheets, technologies
from cestea_cli.plant.profiles import shipped
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.units.numbers import figure

_ANY_SIZE = "any size"
_CORRELATION_FIELDS = ("measure", "unit", "min", "max", "cost", "money", "cost_index", "bare_module_factor")


@cache
def all_entries() -> list[Entry]:
    entries = [
        *map(_literature, library("equipment").values()),
        *(entry for kind in ("price", "catalyst", "stack", "transport") for entry in library(kind).values()),
        *(_correlation(name, correlation) for name, correlation in all_correlations().items()),
        *map(_method, built_in_names()),
        *_factors("material", "towler_material_factors", ["material"], "f_m"),
        *_factors("location", "towler_location_factors", ["country", "region"], "factor"),
        *map(technology_entry, technologies().values()),
        *map(_learning_rate, data_files.rows("learning_rates")),
        *emission_factors.catalogue_entries(),
        *shipped.catalogue_entries(),
    ]
    return [entry._replace(label=entry.label or short_citation(entry.citation)) for entry in entries]


def short_citation(citation: str) -> str:
    """Shorten a citation to its authors and year.

    >>> short_citation("Dossow et al. 2024, Table 7"), short_citation("Derived from Energinet (energidataservice.dk)")
    ('Dossow et al. 2024', 'Energinet')
    """
    return re.split(r"[,;]| \((?!EU)", citation.removeprefix("Derived from "))[0]


def _literature(entry: Entry) -> Entry:
    row = literature_rows()[entry.id]
    low, high = map(figure, valid_sizes(row))
    valid = _ANY_SIZE if "specific_cost" in entry.fields else f"{low} to {high} {row['size_unit']}"
    remarks = [f"{text[0].upper()}{text[1:]}." for text in (row["warning"], row["caution"]) if text]
    note = " ".join([entry.note.strip(), *remarks]).strip()
    return entry._replace(note=note, scope=row["scope"], valid=valid, grade=row["grade"])


def _correlation(name: str, correlation: Correlation) -> Entry:
    fields = {key: " ".join(str(correlation[key]).split()) for key in _CORRELATION_FIELDS if key in correlation}
    fields |= {key: ", ".join(correlation[key]) for key in ("materials", "conditions") if key in correlation}
    fields |= {f"options.{key}": "; ".join(choices) for key, choices in correlation.get("options", {}).items()}
    conditions = correlation.get("conditions", {})
    needs = [
        f"{key}: " + about.get("example", f"2 {about['unit']}".removesuffix(" 1"))
        for key, about in conditions.items()
        if "default" not in about
    ]
    checked, note = correlation["checked"], correlation.get("note", "")
    is_doubtful = "differ" in checked or "assumed" in checked or note.startswith("An outlier")
    return Entry(
        name,
        "correlation",
        correlation["name"],
        fields,
        correlation["citation"],
        checked,
        note,
        tuple(needs),
        label_of_family(name),
        correlation.get("scope", "purchased"),
        _valid_sizes(correlation),
        "C" if is_doubtful else "A" if checked.startswith("read in") else "B",
    )


def _valid_sizes(correlation: Correlation) -> str:
    low, high = (figure(float(correlation[end])) if end in correlation else "" for end in ("min", "max"))
    if not low and not high:
        return "none stated"
    sizes = f"{low} to {high}" if low and high else f"from {low}" if low else f"up to {high}"
    return f"{sizes} {correlation['unit']}".removesuffix(" 1")


def _method(name: str) -> Entry:
    method = load_method(Text.at(name, Place(name)))
    fields = {key: f"{about['value']} ({about['label']})" for key, about in method.table("factors").items()}
    for key, about in method.table("capital_costs").items():
        fields[f"capital_costs.{key}"] = f"{about['formula']} ({about['label']})"
    title, citation, checked = (method.data[key] for key in ("title", "citation", "checked"))
    return Entry(method.name, "method", title, fields, citation, checked, method.data.get("note", ""))


def _factors(kind: str, table: str, keys: list[str], column: str) -> list[Entry]:
    return [
        Entry(name, kind, f"factor {row[column]}", {"factor": row[column]}, row["source"], row["checked"])
        for row in data_files.rows(table)
        for name in [" ".join(row[key] for key in keys if row[key])]
    ]


def _learning_rate(row: data_files.Row) -> Entry:
    fields = {key: f"{figure(100 * float(row[key]))} %" for key in ("rate", "low", "high") if row[key]}
    subject = ", ".join(filter(None, (row["subject"], row["basis"], row["period"])))
    checked = {"A": "read in the publication", "B": "quoted there from another", "C": "fitted to a public series"}
    return Entry(
        row["id"], "learning_rate", subject, fields, row["source"], checked[row["grade"]], row["note"], (), row["label"]
    )


def source_entry(recipe: Recipe) -> Entry:
    """Return the citation, label and grade of one source of a technology."""
    if "library" in recipe:
        return _literature(library("equipment")[recipe["library"]])
    about = publication(recipe)
    entry = Entry(recipe["publication"], "sheet", "", {}, about["citation"], about["checked"], label=about["label"])
    valid = _ANY_SIZE if recipe.get("sized") == "modular" else ""
    return entry._replace(scope="fci", valid=valid, grade=about["grade"])


def library_ids(kind: str) -> list[str]:
    """Return every id that a plant file may name for one kind of entry, such as technology or price."""
    ids = [entry.id for entry in all_entries() if entry.kind == kind]
    return [*ids, *single_sheets()] if kind == "technology" else ids


def technology_entry(technology: Technology) -> Entry:
    """Return a technology as an entry, with the grade of its weakest source."""
    sources, capacity = [source_entry(recipe) for recipe in technology.sources.values()], technology.flows[0]
    years, grade = technology.years, max(source.grade for source in sources)
    fields = {
        "group": technology.group,
        "measure": capacity.measure,
        "unit": capacity.unit,
        "plant_type": technology.plant_type,
        "sources": ", ".join(technology.sources),
        "grades": ", ".join(source.grade for source in sources),
        "years": f"{years[0]} to {years[-1]}" if years else "no projection",
    }
    is_modular = all(source.valid == _ANY_SIZE for source in sources)
    return Entry(
        technology.id,
        "technology",
        technology.name,
        fields,
        "; ".join(source.citation for source in sources),
        GRADES[grade],
        technology.note,
        label=", ".join(source.label for source in sources),
        scope="fci",
        valid=_ANY_SIZE if is_modular else "within ten times of a source's size",
        grade=grade,
    )
