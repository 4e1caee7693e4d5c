"""Which key a heading stands for: the one that `columns` gives it, or the one that it spells."""

import re
from typing import NamedTuple

from cestea_cli.diagnostics import input_error, suggest
from cestea_cli.plant.reading.entry_tables.cells import Cell, column_letters
from cestea_cli.plant.reading.entry_tables.headings import split_heading
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.schema import canonical

_ID_HEADINGS = ("id", "tag", "item", "stream", "equipment")
UNIT_KEY = re.compile(r"(?:(.+)_)?units?")


class Meaning(NamedTuple):
    """`mapping` is the heading under `columns` that gave the key, and `unit` the unit that came with it."""

    key: str
    mapping: Text | None = None
    unit: Text | None = None


def position_of(heading: Cell, in_columns: bool) -> str:
    """A name for a heading that is blank or not the only one of its text."""
    return f"row {heading.row}" if in_columns else f"column {column_letters(heading.column)}"


class Keys:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.mapped = {canonical(heading): self._target(heading, key) for heading, key in options.columns.items()}
        self.ignored = {canonical(name) for name in options.texts("ignore")}

    def _target(self, heading: Text, written: Text) -> Meaning:
        key, unit = self._spelt(written), split_heading(written)[1]
        if self.options.field(key) is None and not UNIT_KEY.fullmatch(key):
            fix = suggest(key, ["id", *self.options.entry["properties"]])
            raise input_error("unknown-key", f"unknown key '{written}'", fix, written.place)
        return Meaning(key, heading, Text.at(unit, written.place) if unit else None)

    def _spelt(self, heading: str) -> str:
        key = canonical(split_heading(heading)[0])
        return "id" if key in _ID_HEADINGS else key

    def of(self, heading: Cell, in_columns: bool = False) -> Meaning:
        for name in (position_of(heading, in_columns), heading, split_heading(heading)[0]):
            if (meaning := self.mapped.get(canonical(str(name)))) is not None:
                return meaning
        return Meaning(self._spelt(heading))

    def is_ignored(self, heading: Cell, in_columns: bool) -> bool:
        is_mapped = self.of(heading, in_columns).mapping is not None
        names = [position_of(heading, in_columns), str(heading)]
        names += [] if is_mapped else [split_heading(heading)[0], self._spelt(heading)]
        return any(canonical(name) in self.ignored for name in names)

    def weight(self, heading: Cell, in_columns: bool = False) -> int:
        """How strongly a cell suggests that it is a heading."""
        if not heading or heading.look.is_number:
            return 0
        meaning = self.of(heading, in_columns)
        if meaning.mapping is not None and canonical(meaning.mapping) == canonical(position_of(heading, in_columns)):
            return int(in_columns)
        return 2 if meaning.mapping else int(self.options.field(meaning.key) is not None)
