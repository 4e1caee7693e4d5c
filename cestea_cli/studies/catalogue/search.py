"""Finding entries by plain words."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches

from cestea_cli.diagnostics import InputError, input_error, suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import Entry
from cestea_cli.plant.library.technologies import find_technology, technologies
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.studies.catalogue.index import all_entries, technology_entry

_FILLERS = ("a", "and", "for", "of", "the", "cost")
# The citations of these kinds contain words such as technology and wind, whatever the entry is about.
_NOT_BY_CITATION = ("technology", "learning_rate", "emission_factor", "profile", "transport")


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
    by_id = _starting_with(words)
    if by_id and all(entry.kind == "emission_factor" for entry in by_id):
        return by_id  # As plain words, the letters of a country code would match unrelated names.
    return [
        entry
        for entry, vocabulary in _vocabularies()
        if entry in by_id
        or _contains_text(entry, words)
        or (wanted and all(_contains_word(vocabulary, word) for word in wanted))
    ]


def _starting_with(words: Sequence[str]) -> list[Entry]:
    """Return the entries whose id starts with the word, if it is written like an id."""
    if len(words) > 1 or "_" not in words[0]:
        return []
    return [entry for entry in all_entries() if entry.id.startswith(words[0].lower())]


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
