"""The boxes that open from the page's figures: a line's formula and source, and the lines that it uses."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.views.citations import without_folder
from cestea_cli.views.pages.explain import explain_line


class Popover(NamedTuple):
    """Only text, so that it does not keep a plant in memory."""

    label: str
    result: str
    workings: list[str]
    origins: list[str]
    uses: list[str]


def popover_of(plant: CostedPlant, name: str) -> Popover:
    line, value, formula, numbers, source, uses = explain_line(plant, plant.ledger[name])
    if line.place is not None:
        source = source.replace(str(line.place._replace(column=None)), without_folder(line.place))
    workings, origins = list(filter(None, (formula, numbers))), list(filter(None, (source, line.citation)))
    return Popover(line.label, f"{name} = {value}", workings, origins, [used.name for used in uses])


class Popovers:
    """A key is the name of one of the plant's lines, or is in `ready`. Each is explained only as it is written."""

    def __init__(self, plant: CostedPlant) -> None:
        self.ready: dict[str, Popover] = {}
        self._plant = plant
        self._numbers: dict[str, int] = {}
        self._waiting: deque[str] = deque()

    def id_of(self, key: str) -> str:
        if key not in self._numbers:
            self._numbers[key] = len(self._numbers)
            self._waiting.append(key)
        return f"line-{self._numbers[key]}"

    def __iter__(self) -> Iterator[tuple[str, Popover]]:
        """Yield every popover whose id was requested, before or during the iteration."""
        while self._waiting:
            key = self._waiting.popleft()
            yield self.id_of(key), self.ready.get(key) or popover_of(self._plant, key)
