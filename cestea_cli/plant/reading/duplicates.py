"""One thing given twice, in two spellings."""

from cestea_cli.diagnostics import Diagnostic, Findings, Place
from cestea_cli.plant.reading.nodes import Block, Node, to_plain
from cestea_cli.plant.reading.schema import Schema, canonical, child_schema

# Names in a formula, where T and t differ; and paths, which are checked where they are used.
_CASE_MATTERS = ("parameters", "scenarios", "uncertainty", "expect")


class GivenPaths:
    """The values that one scenario, or the options together, have set."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self._given: dict[tuple[str, ...], tuple[Node, str, Place]] = {}

    def add(self, keys: tuple[str, ...], value: Node, spelling: str, place: Place) -> None:
        if isinstance(value, Block):
            for key, child in value.items():
                self.add((*keys, key), child, spelling, value.key_places[key] if place.line else place)
            return
        earlier, earlier_spelling, earlier_place = self._given.get(keys, (value, spelling, place))
        self._given[keys] = value, spelling, place
        if to_plain(earlier) == to_plain(value):
            return
        path = ".".join(keys)
        if place.origin == "file":
            lines = f"on lines {earlier_place.line} and {place.line}" if earlier_place.line != place.line else "twice"
            self.findings.add(Diagnostic("duplicate", f"'{path}' is given {lines}", "keep one", place))
        # An option that is repeated as it stands is meant to win.
        elif spelling != earlier_spelling:
            message = f"'{path}' is also set as '{earlier_spelling}', and only the later value counts"
            self.findings.add(Diagnostic("duplicate", message, "keep one", place, path, "warning"))


def report_similar_ids(block: Block, schema: Schema, findings: Findings, path: str = "") -> None:
    """Warn of two entries whose ids differ only in case or separators, since both are counted."""
    has_ids = isinstance(schema.get("additionalProperties"), dict)
    first: dict[str, str] = {}
    for key, value in block.items():
        other, place = first.setdefault(canonical(key), key) if has_ids else key, block.key_places[key]
        # A table reports its own rows.
        if other != key and place.is_typed and block.key_places[other].is_typed:
            message = f"'{key}' and '{other}' ({block.key_places[other]}) are two entries, and both count"
            fix = "spell them alike if they are one, or give them ids that differ more"
            findings.add(Diagnostic("similar-ids", message, fix, place, path + key, "warning"))
            findings.explain_errors(path + key, f"if it is meant to change '{other}', spell it so")
        if isinstance(value, Block) and (path or key not in _CASE_MATTERS):
            report_similar_ids(value, child_schema(schema, key) or {}, findings, f"{path}{key}.")
