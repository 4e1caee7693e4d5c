"""Detecting cycles among the formulas and lines that are being evaluated."""

from cestea_cli.diagnostics import InputError, Place, input_error


class _CycleError(Exception):
    """Not an `InputError`, so that it stops every member of the cycle instead of being recorded by the first."""

    def __init__(self, start: str, error: InputError) -> None:
        self.start, self.error = start, error


class DependencyChain:
    """The names under evaluation, each of which needs the next. Those of inputs have a place in a file."""

    def __init__(self) -> None:
        self._places: dict[str, Place | None] = {}

    @property
    def formulas(self) -> int:
        return sum(place is not None for place in self._places.values())

    def push(self, name: str, place: Place | None) -> "DependencyChain":
        """Add a name until the `with` block ends, or raise an error that lists the cycle which it closes."""
        if name in self._places:
            names = list(self._places)
            cycle = names[names.index(name) :]
            # The message starts at a formula, since that is what the user can change.
            start = next((at for at, member in enumerate(cycle) if self._places[member]), 0)
            cycle = cycle[start:] + cycle[:start]
            message = f"these depend on each other in a cycle: {' -> '.join([*cycle, cycle[0]])}"
            fix = "give one of them a value, or name a line that does not depend on it"
            raise _CycleError(name, input_error("formula", message, fix, self._places[cycle[0]], cycle[0]))
        self._places[name] = place
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        name, _ = self._places.popitem()
        if isinstance(error, _CycleError) and error.start == name:
            raise error.error from None
