"""The schema of a plant as an editor needs it: for one file as it is typed, before any merging or respelling."""

import re
from collections.abc import Iterator
from typing import Any

from cestea_cli.plant.reading.schema import SPELLINGS, STRUCTURE_KEYWORDS, TRUTH_WORDS, Schema, whole_schema
from cestea_cli.studies.catalogue.index import library_ids

# Another file, a table or a library entry may supply what one file lacks.
_OF_THE_MERGED_PLANT = ("required", "minProperties")
_OF_NUMBERS = ("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf")
_NOT_OF_A_SUPPLIER = ("scenarios", "variants", "skip_variants")
# The kind of library entry that a key takes, by the end of its path.
_KINDS = {
    "equipment.*.technology": "technology",
    "$defs.correlation": "correlation",
    "$defs.library": "equipment",
    "$defs.stack": "stack",
    "stack.library": "stack",
    "catalysts.*.library": "catalyst",
    "price.library": "price",
    "rate.library": "price",
    "emission_factor.library": "emission_factor",
    "$defs.transport": "transport",
    "transport.library": "transport",
    "hourly_values.library": "profile",
    "#.method": "method",
}


def editor_schema() -> Schema:
    schema = whole_schema("plant")
    keys = {key: {"$ref": f"#/properties/{key}"} for key in schema["properties"] if key not in _NOT_OF_A_SUPPLIER}
    schema["properties"]["suppliers"]["additionalProperties"] |= {"properties": keys, "additionalProperties": False}
    schema["$defs"]["scenario"]["properties"] = {"extends": {"$ref": "#/properties/extends"}}
    definitions = {name: dict(definition) for name, definition in schema["$defs"].items()}
    for part, path, pointer in list(_parts(schema, "#", "#")):
        _inline_if_changed(part, definitions)
        _loosen(part, pointer)
        if kind := next((kind for end, kind in _KINDS.items() if path.endswith(end)), None):
            part["examples"] = library_ids(kind)
    stands_alone = {"not": {"anyOf": [{"required": ["extends"]}, {"required": ["variants"]}]}}
    needs_basis = {"not": {"propertyNames": {"not": {"pattern": f"^{_any_spelling('basis')}$"}}}}
    return schema | {"type": "object", "if": stands_alone, "then": needs_basis}


def _parts(schema: Schema, path: str, pointer: str) -> Iterator[tuple[Schema, str, str]]:
    """Yield each part of a schema, with the path of its key and its JSON pointer."""
    yield schema, path, pointer
    for keyword in ("properties", "$defs"):
        for key, part in schema.get(keyword, {}).items():
            yield from _parts(
                part, f"{path if keyword == 'properties' else keyword}.{key}", f"{pointer}/{keyword}/{key}"
            )
    for keyword in ("items", "additionalProperties"):
        if isinstance(schema.get(keyword), dict):
            yield from _parts(schema[keyword], f"{path}.*", f"{pointer}/{keyword}")


def _inline_if_changed(part: Schema, definitions: dict[str, Schema]) -> None:
    """For cestea a keyword next to `$ref` replaces that of the target, whereas an editor would apply both."""
    while part.get("$ref", "").startswith("#/$defs/"):
        name = part["$ref"].rpartition("/")[2]
        target = definitions[name]
        if "$ref" not in target and not {*STRUCTURE_KEYWORDS, *_OF_NUMBERS} & part.keys() & target.keys():
            return
        del part["$ref"]
        part.update(target | part)


def _loosen(part: Schema, pointer: str) -> None:
    """Accept null, YAML's numbers and truth values for text, and the other spellings of keys and keywords."""
    for keyword in _OF_THE_MERGED_PLANT:
        part.pop(keyword, None)
    if "type" in part:
        kinds = [part["type"]] if isinstance(part["type"], str) else part["type"]
        part["type"] = list(dict.fromkeys([*kinds, *(("number", "boolean") if "string" in kinds else ()), "null"]))
    if choices := part.pop("enum", None):
        words = [choice for choice in choices if isinstance(choice, str)]
        typed: list[Any] = [True, False, 0, 1] if "true" in words else [int(word) for word in words if word.isdigit()]
        spelt = "|".join(map(_any_spelling, [*words, *(TRUTH_WORDS if "true" in words else ())]))
        others = {"type": "string", "pattern": f"^({spelt})$"}
        part["anyOf"] = [{"enum": words}, {"enum": [*typed, None]}, others]
    if part.get("propertyNames", {}).get("pattern", "").startswith(r"^[^\W"):
        part["propertyNames"] = {"pattern": r"^[^\s.\d-][^\s.-]*$"}  # in JavaScript, \w means ASCII letters only
    if part.get("additionalProperties") is False:
        part["patternProperties"] = {
            f"^(?!{key}$){_any_spelling(key)}$": {"$ref": f"{pointer}/properties/{key}"} for key in part["properties"]
        }


def _any_spelling(word: str) -> str:
    """Return a pattern for every spelling of a key or a keyword.

    >>> _any_spelling("a_b"), bool(re.fullmatch(_any_spelling("labor"), "Labour"))
    ('[Aa][ _-]+[Bb]', True)
    """
    spellings = dict.fromkeys([word, *(word.replace(ours, other) for other, ours in SPELLINGS)])
    patterns = ["".join(map(_any_case, spelling)) for spelling in spellings]
    return f"({'|'.join(patterns)})" if patterns[1:] else patterns[0]


def _any_case(character: str) -> str:
    return (
        "[ _-]+"
        if character == "_"
        else f"[{character.upper()}{character}]"
        if character.isalpha()
        else re.escape(character)
    )
