"""Parsing a formula into a tree. Nothing here is ever handed to Python to run."""

import re
from dataclasses import dataclass
from functools import lru_cache

from cestea_cli import limits
from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.numbers import parse_number
from cestea_cli.units.quantity import Quantity, parse_unit, tidy
from cestea_cli.units.unit import ONE, WORD


@dataclass(frozen=True)
class Literal:
    quantity: Quantity
    later_symbols: tuple[str, ...] = ()


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """A function, or an operator with its operands."""

    function: str
    args: tuple["Tree", ...]


Tree = Literal | Name | Call

_NUMBER = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_NAME = re.compile(r"[^\W\d]\w*(?:\.\w+)*")
_SYMBOL = r"(?:[^\W\d]|[%€$£₹₩¢°])[\w€$£¢]*(?:\^-?\d(?![\d.]))?"
_UNIT_START = re.compile(rf" *((?:{WORD} )?{_SYMBOL}(?: ?\([ga]\))?|(?<= )1(?=/))")
# A word or bracket that follows a unit without an operator can only be more of that unit.
_UNIT_STEP = re.compile(
    rf" p\.a\.|(?:[*/∙]| per | ){_SYMBOL}(?![.\w]|\((?!(?:CO2e?|H2|[LH]HV|el?|th)\)))"
    rf"|[*/ ]?\({_SYMBOL}(?:[*/∙ ]{_SYMBOL})*\)"
    r"|(?<=/[kM]W)-(?:hr?|hour|day|mo|month|yr|year)\b"
)
_MONEY_FIRST = re.compile(
    rf"([A-Z]{{0,3}}[$€£₹₩]) ?({_NUMBER.pattern})(?![,.]?\d)(?:([kKmMbB]|MM|mm|bn| ?{WORD})(?!\w))?"
)
# Within a unit, a raised dot binds tighter than a slash. `tidy` keeps this dot, and turns the others into a star.
_DOT_IN_UNIT = re.compile(r"(?<=[A-Za-z²³])[·⋅](?=[A-Za-z°])")
_OPERATOR = re.compile(r"\*\*|[<>=!]=|[-+*/^<>∙]")
_PRECEDENCE = {"<": 1, "<=": 1, ">": 1, ">=": 1, "==": 1, "!=": 1, "+": 2, "-": 2, "*": 3, "/": 3, "^": 5}
_SIGN = 4
_SYNONYMS = {"**": "^", "∙": "*"}


@lru_cache(maxsize=4096)
def parse_formula(text: str, hidden: frozenset[str] = frozenset()) -> Tree:
    """`hidden` are names that do not continue a unit, though a unit has that name."""
    if len(text) > limits.FORMULA_CHARACTERS:
        fix = "split it into several parameters"
        raise BadValueError("limit", f"a formula has at most {limits.FORMULA_CHARACTERS:,} characters", fix)
    plain = tidy(text if text.isascii() else _DOT_IN_UNIT.sub("∙", text))
    return _Parser(" ".join(plain.removeprefix("=").split()), hidden).whole()


class _Parser:
    def __init__(self, text: str, hidden: frozenset[str]) -> None:
        self.text, self.hidden, self.position, self.depth = text, hidden, 0, 0

    def whole(self) -> Tree:
        tree = self._expression(0)
        if self._peek():
            raise self._expected("an operator")
        return tree

    def _peek(self) -> str:
        if self.text[self.position : self.position + 1] == " ":
            self.position += 1
        return self.text[self.position : self.position + 1]

    def _take(self, mark: str) -> bool:
        found = self._peek() == mark
        self.position += found
        return found

    def _expected(self, what: str) -> BadValueError:
        rest = self.text[self.position : self.position + 20]
        found = f"at '{rest}'" if rest else "at its end"
        fix = "numbers in a formula take a decimal point and no separators" if rest[:1] == "," else "check the formula"
        return BadValueError("formula", f"the formula needs {what} {found}", fix)

    def _expression(self, weakest: int) -> Tree:
        self.depth += 1
        if self.depth > limits.FORMULA_NESTING:
            fix = "split it into several parameters"
            raise BadValueError("limit", f"a formula nests at most {limits.FORMULA_NESTING} deep", fix)
        tree, compared = self._operand(), False
        while self._peek() and (match := _OPERATOR.match(self.text, self.position)):
            sign = _SYNONYMS.get(match[0], match[0])
            if (precedence := _PRECEDENCE[sign]) < weakest:
                break
            if compared and precedence == 1:
                raise BadValueError("formula", "comparisons cannot be chained", "write (a < b) * (b < c)")
            compared, self.position = precedence == 1, match.end()
            tree = Call(sign, (tree, self._expression(_SIGN if sign == "^" else precedence + 1)))
        self.depth -= 1
        return tree

    def _operand(self) -> Tree:
        if self._take("-"):
            return Call("negate", (self._expression(_SIGN),))
        if self._take("+"):
            return self._expression(_SIGN)
        if self._take("("):
            return self._closed(self._expression(0))
        if money := _MONEY_FIRST.match(self.text, self.position):
            sign, number, multiple = money.groups("")
            self.text = f"{self.text[: self.position]}{number} {multiple.strip()}{sign}{self.text[money.end() :]}"
        if match := _NUMBER.match(self.text, self.position):
            self.position = match.end()
            if re.match(r",\d", self.text[self.position : self.position + 2]):
                fix = "write a decimal point, or a space after the comma between two values"
                raise BadValueError("formula", f"the comma after {match[0]} is ambiguous", fix)
            return self._literal(parse_number(match[0]))
        if not (match := _NAME.match(self.text, self.position)):
            raise self._expected("a number or a name")
        self.position = match.end()
        if not self._take("("):
            return Name(match[0])
        args = [self._expression(0)]
        while self._take(","):
            args.append(self._expression(0))
        return self._closed(Call(match[0], tuple(args)))

    def _closed(self, tree: Tree) -> Tree:
        if not self._take(")"):
            raise self._expected("')'")
        return tree

    def _literal(self, number: float) -> Literal:
        """A number takes the longest unit that follows it. An operator with a space before it ends the unit."""
        if not (start := _UNIT_START.match(self.text, self.position)):
            return Literal(Quantity(number, ONE))
        unit, self.position = parse_unit(start[1]), start.end()
        while step := _UNIT_STEP.match(self.text, self.position):
            if not self.hidden.isdisjoint(_NAME.findall(step[0])):
                break
            try:
                unit = parse_unit(self.text[start.start(1) : step.end()])
            except BadValueError:
                break
            self.position = step.end()
        return Literal(Quantity(number, unit), tuple(_NAME.findall(self.text[start.end() : self.position])))
