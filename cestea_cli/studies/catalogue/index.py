"""All entries of the library in one common form, and the search among them."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import cache

from cestea_cli.diagnostics import InputError, Place, input_error, suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.library import entries as emission_factors
from cestea_cli.plant.library.correlations import Correlation, all_correlations, label_of_family
from cestea_cli.plant.library.entries import GRADES, Entry, library, literature_rows, valid_sizes
from cestea_cli.plant.library.methods import built_in_names, load_method
from cestea_cli.plant.library.technologies import Recipe, Technology, find_technology, publication, technologies
from cestea_cli.plant.profiles import profile as shipped
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.units.numbers import figure

_ANY_SIZE = "any size"
_CORRELATION_FIELDS = ("measure", "unit", "min", "max", "cost", "money", "cost_index", "bare_module_factor")


@cache
def all_entries() -> list[Entry]:
    entries = [
        *map(_literature, library("equipment").values()),
        *(entry for kind in ("price", "catalyst", "stack") for entry in library(kind).values()),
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
    return Entry(method.name, "method", method.data["title"], fields, method.data["citation"], method.data["checked"])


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
    entry = Entry(recipe["sheets"][0], "sheet", "", {}, about["citation"], about["checked"], label=about["label"])
    valid = _ANY_SIZE if recipe.get("sized") == "modular" else ""
    return entry._replace(scope="fci", valid=valid, grade=about["grade"])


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


_FILLERS = ("a", "and", "for", "of", "the", "cost")
# The citations of these kinds contain words such as technology and wind, whatever the entry is about.
_NOT_BY_CITATION = ("technology", "learning_rate", "emission_factor", "profile")


def words_of(text: str) -> list[str]:
    """Split a text into words, in lower case, in the singular and in US spelling.

    >>> words_of("CO₂ Electrolysers"), words_of("fluidised-bed batteries, gas")
    (['co2', 'electrolyzer'], ['fluidized', 'bed', 'battery', 'gas'])
    """
    plain = "".join(c for c in unicodedata.normalize("NFKD", canonical(text)) if not unicodedata.combining(c))
    for other, ours in data_files.entries("search_words")["spellings"].items():
        plain = plain.replace(other, ours)
    singular = (
        re.sub(r"(?<=\w{3})(?<![siu])s$", "", re.sub("ies$", "y", word)) for word in re.findall(r"[^\W_]+", plain)
    )
    return list(singular)


def _vocabulary(entry: Entry, other_words: list[tuple[str, str]]) -> set[str]:
    """Return the entry's words and their synonyms."""
    text = f"{entry.id} {entry.kind} {entry.subject} {entry.label}"
    if entry.kind == "technology":
        group = entry.fields["group"]
        # Not everything under "Power and heat" has to do with heat.
        text += f" {technologies()[entry.id].words} {'' if ' and ' in group else group}"
    if entry.kind == "profile":
        text += f" hourly {' '.join(entry.fields)}"
    own = f" {' '.join(words_of(text))} "
    return set(" ".join([own, *(words for name, words in other_words if f" {name} " in own)]).split())


def _vocabularies() -> list[tuple[Entry, set[str]]]:
    known = data_files.entries("search_words")
    pairs = [(name, " ".join(group)) for group in known["synonyms"] for name in group] + [*known["also"].items()]
    other_words = [(" ".join(words_of(name)), " ".join(words_of(words))) for name, words in pairs]
    return [(entry, _vocabulary(entry, other_words)) for entry in all_entries()]


def _contains_text(entry: Entry, words: Sequence[str]) -> bool:
    text = canonical(" ".join((entry.id, entry.kind, entry.subject, entry.citation)))
    return entry.kind not in _NOT_BY_CITATION and all(canonical(word) in text for word in words)


def _contains_word(vocabulary: set[str], word: str) -> bool:
    return word in vocabulary or (len(word) > 3 and any(known.startswith(word) for known in vocabulary))


def search(words: Sequence[str]) -> list[Entry]:
    """Return the entries that contain every word, in any spelling or by a synonym."""
    if not words:
        return all_entries()
    wanted = [word for word in words_of(" ".join(words)) if word not in _FILLERS]
    if (kind := "_".join(wanted)) in _NOT_BY_CITATION:
        return [entry for entry in all_entries() if entry.kind == kind]
    if "and" in words_of(" ".join(words)) and (group := _in_group(" ".join(words))):
        return group
    return [
        entry
        for entry, vocabulary in _vocabularies()
        if _contains_text(entry, words) or (wanted and all(_contains_word(vocabulary, word) for word in wanted))
    ]


def _in_group(name: str) -> list[Entry]:
    return [entry for entry in all_entries() if canonical(entry.fields.get("group", "")) == canonical(name)]


def look_up(words: Sequence[str], verb: str = "") -> tuple[list[Entry], Entry | None]:
    """Return the matches, and the one among them to show in full. `verb` is search, list, show or empty."""
    exact = [] if verb in ("search", "list") else _with_id(words)
    if exact and (verb == "show" or not _is_plain_words(words, exact[0])):
        # A technology's id may be the subject of literature rows too, and scripts list those by it.
        keeps_rows = verb != "show" and exact[0].kind == "technology"
        rows = [entry for entry in all_entries() if _contains_text(entry, words)] if keeps_rows else []
        return rows + exact, exact[0] if len(exact) == 1 else None
    if not (matches := search(words)):
        raise _nothing_found(words)
    return matches, matches[0] if len(matches) == 1 else None


def _is_plain_words(words: Sequence[str], entry: Entry) -> bool:
    """Return whether the words are a search although they spell an id, as `methanol` and `steam turbine` do."""
    if entry.kind == "technology":
        return len(" ".join(words).split()) > 1
    return entry.kind == "catalyst" and entry.id.isalnum()


def _with_id(words: Sequence[str]) -> list[Entry]:
    wanted = canonical("_".join(words))
    if found := [entry for entry in all_entries() if canonical(entry.id) == wanted]:
        return found
    return [] if (technology := find_technology(wanted)) is None else [technology_entry(technology)]


def _nearest_word(word: str, known: set[str]) -> str:
    """Correct a typo. A short word stays as it is, since it may be a different abbreviation."""
    close = get_close_matches(word[:200], sorted(known), 1, 0.85) if len(word) > 3 else []
    return close[0] if close else word


def _nothing_found(words: Sequence[str]) -> InputError:
    known = set[str]().union(*(vocabulary for _, vocabulary in _vocabularies()))
    typed = words_of(" ".join(words))
    corrected = [_nearest_word(word, known) for word in typed]
    fix = "try fewer words; `cestea library` shows the groups"
    if corrected != typed and len(typed) == len(" ".join(words).split()) and search(corrected):
        fix = f"did you mean '{' '.join(corrected)}'?"
    elif len(words) == 1 and " " not in words[0]:
        fix = suggest(canonical(words[0]), (entry.id for entry in all_entries()), fix)
    return input_error("library", f"nothing in the library matches '{' '.join(words)}'", fix)
