"""Errors, warnings and notes, each tied to the place in the input that caused it."""

import re
from collections.abc import Iterable
from contextlib import ContextDecorator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

BASIS_MONEY = "¤"
"""The placeholder for the ledger's currency and cost year, in a unit or a message."""

# One entry under `basis` corrects these errors, wherever they occur.
_OF_THE_BASIS = ("cost-index", "exchange-rate", "currency")

Severity = Literal["error", "warning", "note"]
Origin = Literal["file", "option", "default", "library"]


class Place(NamedTuple):
    """Who supplied a value: a position in a file, a table's cell, an option, a default or a library entry."""

    file: str
    line: int | None = None
    column: int | None = None
    excerpt: str = ""
    origin: Origin = "file"
    cell: str = ""

    def __str__(self) -> str:
        position = "".join(f":{part}" for part in (self.line, self.column) if part is not None)
        return f"{self.file}{position}" + (f" (cell {self.cell})" if self.cell else "")

    @property
    def by_user(self) -> bool:
        return self.origin in ("file", "option")

    @property
    def is_typed(self) -> bool:
        """Whether the user wrote the value here, unlike one in a table or in a saved result."""
        return self.by_user and not self.cell and not (self.line is None and self.file.endswith(".json"))


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One finding about the input: its cause in `message`, and what to do about it in `fix`."""

    code: str
    message: str
    fix: str = ""
    place: Place | None = None
    path: str = ""
    severity: Severity = "error"

    def in_currency(self, currency: str) -> "Diagnostic":
        if BASIS_MONEY not in self.message and BASIS_MONEY not in self.fix:
            return self
        message, fix = (text.replace(BASIS_MONEY, currency) for text in (self.message, self.fix))
        return replace(self, message=message, fix=fix)

    def under(self, prefix: str) -> "Diagnostic":
        """Return the diagnostic with its path as seen from outside the plant that has this prefix."""
        if not prefix or f"{self.path}.".startswith(prefix):
            return self
        return replace(self, path=(prefix + self.path).removesuffix("."))

    def __str__(self) -> str:
        parts = [str(self.place or ""), self.path, self.message]
        return ": ".join(part for part in parts if part) + (f" ({self.fix})" if self.fix else "")


class InputError(Exception):
    """The input cannot be used. `diagnostics` holds every error that was found."""

    def __init__(self, *diagnostics: Diagnostic) -> None:
        super().__init__(*diagnostics)
        self.diagnostics = diagnostics

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def input_error(code: str, message: str, fix: str = "", place: Place | None = None, path: str = "") -> InputError:
    return InputError(Diagnostic(code, message, fix, place, path))


class BadValueError(Exception):
    """An error in one value, raised by code that does not know where in the input the value is."""

    def __init__(self, code: str, message: str, fix: str = "") -> None:
        super().__init__(code, message, fix)
        self.code, self.message, self.fix = code, message, fix

    def at(self, place: Place | None, path: str = "") -> InputError:
        return input_error(self.code, self.message, self.fix, place, path)


class located(ContextDecorator):
    """Give a place to any `BadValueError` raised inside. A class is several times as fast as a generator here."""

    def __init__(self, place: Place | None, path: str = "") -> None:
        self.place, self.path = place, path

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        if isinstance(error, BadValueError):
            raise error.at(self.place, self.path) from None


class Findings:
    """Collects diagnostics, so that one run reports them all."""

    def __init__(self, currency: str = BASIS_MONEY, prefix: str = "", outer: "Findings | None" = None) -> None:
        self.currency, self.prefix, self._outer = currency, prefix, outer
        self._found: dict[Diagnostic, None] = {}
        self._likely_fixes: dict[str, str] = {}
        self.failed = False

    def of_scope(self, prefix: str) -> "Findings":
        """Return the findings of a plant in a scope of the ledger. They also appear here, under the prefix."""
        return Findings(self.currency, prefix, self)

    def explain_errors(self, path: str, fix: str) -> None:
        """Register a more likely fix, which is shown first if a key turns out to be missing at this path."""
        self._likely_fixes[path] = fix

    def add(self, diagnostic: Diagnostic) -> None:
        if diagnostic.code == "missing" and diagnostic.path in self._likely_fixes:
            diagnostic = replace(diagnostic, fix=f"{self._likely_fixes[diagnostic.path]}; or else {diagnostic.fix}")
        elif diagnostic.code == "missing" and diagnostic.path and diagnostic.place and diagnostic.place.cell:
            table_fix = "from.defaults gives a key to all rows, and from.skip leaves a row out"
            diagnostic = replace(diagnostic, fix=f"{diagnostic.fix.rstrip('.')}; {table_fix}")
        self._found[diagnostic.under(self.prefix)] = None
        self.failed |= diagnostic.severity == "error"
        if self._outer is not None:
            self._outer.add(diagnostic.under(self.prefix))

    def collecting(self) -> "Findings":
        """Return a context that records an `InputError` raised inside it, and continues after the block."""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> bool:
        if not isinstance(error, InputError):
            return False
        self.failed = True
        for diagnostic in error.diagnostics:
            self.add(diagnostic)
        return True

    def of(self, severity: Severity) -> list[Diagnostic]:
        chosen = (found.in_currency(self.currency) for found in self._found if found.severity == severity)
        return _one_per_cause(sorted(chosen, key=_reading_order))

    def raise_errors(self) -> None:
        if self.failed:
            raise InputError(*self.of("error"))


def _one_per_cause(diagnostics: list[Diagnostic]) -> list[Diagnostic]:
    """Merge the diagnostics that repeat for many rows of a table, or at one place for many entries."""
    groups: dict[object, list[Diagnostic]] = {}
    for found in diagnostics:
        groups.setdefault((found.code, found.message, found.fix, _cause(found)), []).append(found)
    return [_with_count(*group) for group in groups.values()]


def _cause(found: Diagnostic) -> object:
    place, keys_in_entry = found.place, found.path.split(".")[2:]
    if found.code in _OF_THE_BASIS:
        return None
    if place is None or not (place.line or place.cell):
        return found
    return place.file if place.cell else place, *keys_in_entry


def _with_count(first: Diagnostic, *others: Diagnostic) -> Diagnostic:
    if not others:
        return first
    one, many = ("row", "rows") if first.place and first.place.cell else ("entry", "entries")
    return replace(first, message=f"{first.message} (and in {len(others):,} more {many if others[1:] else one})")


def _reading_order(diagnostic: Diagnostic) -> tuple[str, int, int]:
    place = diagnostic.place or Place("")
    return place.file, place.line or 0, place.column or 0


def some_of(names: Iterable[str], most: int = 5, quoted: bool = False) -> str:
    """List the first names, and count the others.

    >>> some_of(["a", "b", "c"], 2), some_of(["a", "b"], quoted=True)
    ('a, b and 1 more', "'a', 'b'")
    """
    listed = [f"'{name}'" if quoted else name for name in names]
    return ", ".join(listed[:most]) + (f" and {len(listed) - most:,} more" if len(listed) > most else "")


def suggest(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """Return a fix that names the likely spelling. If there is none, return `otherwise`, or a list of the choices.

    >>> suggest("prise", ["rate", "price"]), suggest("hhv", ["lhv", "rate"])
    ("did you mean 'price'?", 'choose from lhv, rate')
    """
    names = [choice for choice in dict.fromkeys(choices) if choice != word]
    if meant := misspelt(word, names):
        return f"did you mean '{meant}'?"
    if otherwise or not names:
        return otherwise
    related = sorted(names, key=lambda name: set(_parts(name)).isdisjoint(_parts(word))) if names[24:] else names
    return "choose from " + ", ".join(related[:24]) + (", ..." if names[24:] else "")


def misspelt(word: str, choices: Iterable[str]) -> str | None:
    """Return the choice that the word is a typo for. A choice with another word or number in it is no match.

    >>> known = ["outlet_pressure", "pump_1", "tci"]
    >>> [misspelt(word, known) for word in ("outletpresure", "inlet_pressure", "pump_2", "fci")]
    ['outlet_pressure', None, None, None]
    """
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices if choice != word}
    near = get_close_matches(word.casefold()[:200], by_folded, n=8, cutoff=0.6)
    return next((by_folded[name] for name in near if _is_typo(_parts(word), _parts(name))), None)


def _parts(name: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", name.casefold())


def _is_typo(written: list[str], meant: list[str]) -> bool:
    if [part for part in written if part.isdigit()] != [part for part in meant if part.isdigit()]:
        return False
    if len(written) != len(meant):
        return _is_mistyped("".join(written), "".join(meant))
    pairs = zip(written, meant, strict=True)
    return all(_is_mistyped(ours, theirs) or (len(ours) > 2 and theirs.startswith(ours)) for ours, theirs in pairs)


def _is_mistyped(written: str, meant: str) -> bool:
    """Accept swapped letters, one wrong letter, or two in a long word. Methane and ethanol do not match methanol."""
    from difflib import SequenceMatcher

    if written == meant or len(meant) < 3 or written[:1] != meant[:1]:
        return written == meant
    edits = SequenceMatcher(None, written, meant).get_opcodes()
    wrong = sum(max(end - start, stop - begin) for kind, start, end, begin, stop in edits if kind != "equal")
    return sorted(written) == sorted(meant) or wrong <= (len(meant) > 3) + (len(meant) > 9)
