"""The years of operation, the value of any expression in each of them, and escalation and degradation.

A value that changes over time is one node in the ledger, which holds its levelized value, so that other code can
treat it as a constant. The timeline keeps that node's yearly values, and substitutes them on request.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, compare, constant, maximum, minimum, reachable, total, where
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant.over_time.conventions import Conventions
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

Yearly = dict[int, Expr]
"""Values by year of operation, from 1."""

_STEADY, _LINEAR, _OTHER = range(3)
_ADDITIVE = (ops.SAME, ops.SUM, ops.SUBTRACT, ops.NEGATE)


class Cause(NamedTuple):
    """The key that makes a value change over time."""

    block: InputBlock
    key: str

    @property
    def path(self) -> str:
        return self.block.path_of(self.key)


class _Degrees(dict[Expr, int]):
    """How each node depends on the values that change over time. A line of another plant counts as a constant."""

    def __init__(self, ledger: Ledger) -> None:
        self._own_lines = ledger.own_lines

    def __contains__(self, node: object) -> bool:
        is_foreign = isinstance(node, Line) and self._own_lines.get(node.local_name) is not node
        return is_foreign or super().__contains__(node)

    def __missing__(self, node: Expr) -> int:
        return _STEADY


class Timeline:
    """`horizon` is the least number of years to lay out; a study that varies the lifetime asks for more.

    `construction_times` set the number of years before operation, and with a `horizon` all of those are laid out.
    `named_trends` are the escalations that formulas took over from the inputs that they name.
    """

    def __init__(self, root: InputBlock) -> None:
        self.root, self.ledger = root, root.ledger
        self.horizon: int | None = None
        self.construction_times: list[Expr] = []
        self.named_trends: list[Expr] = []
        self._causes: dict[Expr, list[Cause]] = {}
        self._writers: dict[Expr, Callable[[], Yearly]] = {}
        self._yearly: dict[Expr, Yearly] = {}
        self._degrees = _Degrees(self.ledger)

    @cached_property
    def lifetime(self) -> Expr:
        return self.root.section("economics").number("lifetime").number_in("a")

    @cached_property
    def years(self) -> range:
        count = min(max(self.horizon or 1, math.ceil(self.lifetime.mean - 1e-9)), limits.CASH_FLOW_YEARS)
        message = f"the calculation by year covers at most {count} years"
        holds = self.lifetime <= count + 1e-9
        self.root.section("economics").check(holds, "lifetime", "limit", message, "shorten the lifetime")
        return range(1, count + 1)

    @property
    def is_laid_out(self) -> bool:
        """Whether the ledger holds a fixed number of years, so that a longer lifetime needs a new ledger."""
        return "years" in vars(self)

    @cached_property
    def start_year(self) -> int | None:
        finance = self.root.section("finance")
        return finance.year("start_year") if "start_year" in finance else None

    @cached_property
    def conventions(self) -> Conventions:
        return Conventions(self.root.section("finance"))

    def operating(self, year: int) -> Expr:
        """Return the share of a year that lies within the lifetime."""
        return minimum(1, maximum(0, self.lifetime - (year - 1)))

    @cached_property
    def weights(self) -> Yearly:
        """The weights for levelizing: w(t) = share of year t in operation / (1 + interest rate)^t."""
        discount = 1 / (1 + self.root.section("economics").number("interest_rate"))
        factor, weights = constant(1), {}
        for year in self.years:
            factor = self.line("discount_factor", year, factor * discount, "Discount factor at the interest rate")
            weights[year] = self.line("weight", year, self.operating(year) * factor, "Weight in a levelized value")
        return weights

    @cached_property
    def total_weight(self) -> Line:
        return self.ledger.add("yearly.total_weight", total(self.weights.values()), ONE, "Sum of the years' weights")

    def line(self, name: str, year: int, content: Expr, label: str) -> Expr:
        """Return the line `yearly.<name>.<year>`, and write it if it is new."""
        path = f"yearly.{name}.{year}"
        if path in self.ledger:
            return self.ledger[path].to(content.unit)
        return self.ledger.add(path, content, None, f"{label}, year {year}")

    def mean_of(self, values: Yearly) -> Expr:
        """Return the levelized value, Σ w(t) value(t) / Σ w(t): the constant that has the same present value."""
        return total(value * self.weights[year] for year, value in values.items()) / self.total_weight

    def declare(self, node: Expr, causes: list[Cause], write: Callable[[], Yearly]) -> Expr:
        """Register a levelized node and its yearly values, which are written only if they are asked for."""
        self._causes[node], self._writers[node], self._degrees[node] = causes, write, _LINEAR
        return node

    def levelized(self, name: str, content: Expr, label: str = "") -> Expr:
        """Return the levelized value of `content`, for the line that is called `name`.

        A sum or a multiple of levelized values is levelized already. A product of two is computed year by year.
        """
        if self.is_levelized(content):
            return content
        values = {year: self.line(name, year, self.at(content, year), label or name) for year in self.years}
        return self.declare(self.mean_of(values), self.causes(content), lambda: values)

    def is_levelized(self, node: Expr) -> bool:
        return self._degree(node) != _OTHER

    def changes(self, node: Expr) -> bool:
        return self._degree(node) != _STEADY

    def causes(self, node: Expr) -> list[Cause]:
        """Return the keys that make a node change over time."""
        upstream = reachable([node], stop_at=self._causes) if self.changes(node) else ()
        return list({cause.path: cause for used in upstream for cause in self._causes.get(used, ())}.values())

    def at(self, node: Expr, year: int) -> Expr:
        """Return the value of a node in one year, before inflation."""
        if not self.changes(node):
            return node
        waiting = [node]
        while waiting:
            last = waiting[-1]
            if last in self._yearly:
                waiting.pop()
            elif last in self._writers:
                self._yearly[last] = self._writers[last]()
            elif missing := [arg for arg in last.args if self._degrees[arg] and arg not in self._yearly]:
                waiting += missing
            else:
                self._yearly[last] = self._rebuilt(last)
        return self._yearly[node][year]

    def held(self, node: Expr) -> Expr:
        """Return a node that keeps its levelized value in every year."""
        if not self.changes(node):
            return node
        held = apply(ops.SAME, node.unit, node)
        self._degrees[held] = _STEADY
        return held

    def peak(self, node: Expr) -> Expr:
        """Return the highest yearly value, for which a plant is built and staffed."""
        if not self.changes(node):
            return node
        return maximum(*(self.at(node, year) * (self.lifetime > year - 1) for year in self.years))

    def require_constant(self, node: Expr, what: str) -> None:
        if causes := self.causes(node):
            fix = "use a constant there; a formula may name one point, as in product.rate.by_year.1"
            message = f"this value changes by year, but {what} needs a constant"
            raise causes[0].block.error(causes[0].key, "over-time", message, fix)

    def _rebuilt(self, node: Expr) -> Yearly:
        """Return a node's value in each year, from its arguments in that year."""
        assert node.operation is not None
        if isinstance(node, Line):
            values = self._yearly[node.args[0]]
            return {year: self.line(node.local_name, year, value, node.label) for year, value in values.items()}
        args = list(node.args)
        if node.operation is ops.SUM and len(steady := [arg for arg in args if not self._degrees[arg]]) > 1:
            # A study then adds the steady terms once, not once for each year.
            args = [*(arg for arg in args if self._degrees[arg]), apply(ops.SUM, node.unit, *steady)]
        columns = [self._yearly.get(arg) or dict.fromkeys(self.years, arg) for arg in args]
        values = {year: apply(node.operation, node.unit, *(column[year] for column in columns)) for year in self.years}
        if node.operation is ops.DIVIDE and self._is_output(args[1]):
            # In an idle year, a figure per unit of product has no value of its own.
            held = self.held(node)
            return {year: where(compare("==", columns[1][year], 0), held, value) for year, value in values.items()}
        return values

    def _is_output(self, node: Expr) -> bool:
        """Return whether a node changes by year with the production."""
        return bool(self._degrees[node]) and self.ledger.own_lines.get("production") in self._upstream(node)

    def _upstream(self, node: Expr) -> set[Expr]:
        """Return the nodes that change by year, and on which a node depends."""
        found, waiting = {node}, [node]
        while waiting:
            new = {arg for arg in waiting.pop().args if self._degrees[arg]} - found
            found |= new
            waiting += new
        return found

    def _degree(self, node: Expr) -> int:
        """Return how a node depends on the values that change over time."""
        degrees = self._degrees
        if not self._causes:
            return _STEADY
        waiting = [node]
        while waiting:
            last = waiting[-1]
            if last in degrees:
                waiting.pop()
            elif isinstance(last, Line) and self._is_of_another_plant(last):
                degrees[last] = _STEADY
            elif missing := [arg for arg in last.args if arg not in degrees]:
                waiting += missing
            else:
                degrees[last] = _combined(last.operation, [degrees[arg] for arg in last.args])
        return degrees[node]

    def _is_of_another_plant(self, line: Line) -> bool:
        """Plants trade levelized values. Not looking into them keeps the time for a long chain linear."""
        return line.name != self.ledger.prefix + line.local_name


def timeline_of(block: InputBlock) -> Timeline:
    """Return the timeline of the plant that the block belongs to."""
    timeline = block.inputs.timeline
    assert isinstance(timeline, Timeline)
    return timeline


def _combined(operation: ops.Operation | None, degrees: list[int]) -> int:
    if operation in _ADDITIVE or not any(degrees):
        return max(degrees, default=_STEADY)
    if operation is ops.MULTIPLY or (operation is ops.DIVIDE and degrees[1] == _STEADY):
        return min(sum(degrees), _OTHER)
    return _OTHER


def age_of(timeline: Timeline, year: int) -> int:
    """Return the years from the money of the inputs to a year of the project. Operation starts with year 1."""
    money_of, inputs = timeline.conventions["money_of"], timeline.root.inputs
    if money_of != "basis_year":
        return year - (money_of == "year_1")
    if timeline.start_year is None:
        inputs.assumed["finance.start_year"] = "the year after the basis year"
        return year
    return timeline.start_year + year - 1 - inputs.basis.year


def grown(growth: Expr, age: int) -> Expr:
    """Return growth^age, in its shortest form."""
    if age == 0:
        return constant(1)
    return growth if age == 1 else growth**age


def compounded(timeline: Timeline, name: str, label: str, growth: Expr, first_age: int) -> Yearly:
    """Return growth^age for each year of operation, each as a line that follows from the one before."""
    factors = {1: timeline.line(name, 1, grown(growth, first_age), label)}
    for year in timeline.years[1:]:
        factors[year] = timeline.line(name, year, factors[year - 1] * growth, label)
    return factors


def escalated(block: InputBlock, value: Expr) -> Expr:
    """Apply a block's escalation to its price or cost, in real terms."""
    trend = real_escalation(block)
    return value if trend is None else value * trend


def real_escalation(block: InputBlock, is_income: bool = False) -> Expr | None:
    """Return ((1 + escalation) / (1 + inflation))^age, or None if the block's value simply follows inflation.

    An income that does not rise with inflation falls in real terms.
    """
    timeline = timeline_of(block)
    if "escalation" not in block and not (is_income and stays_flat(timeline)):
        return None
    finance = timeline.root.section("finance")
    growth = 1 + block.number("escalation") if "escalation" in block else constant(1)
    if "inflation" in finance:
        growth = growth / (1 + finance.number("inflation"))
    cause = Cause(block, "escalation") if "escalation" in block else Cause(finance, "inflation")
    name = "product.price" if block.path == "product" else block.path
    return _trend(name, cause, f"Escalation of {block.name} beyond inflation", growth, age_of(timeline, 1))


def stays_flat(timeline: Timeline) -> bool:
    """Return whether costs rise with inflation while the product's price and the credits do not."""
    return "inflation" in timeline.root.node.block("finance") and timeline.conventions["inflates"] == "costs"


def with_inflation(timeline: Timeline, trend: Expr) -> Expr:
    """Turn a trend in real terms into the one in the money of each year."""
    finance = timeline.root.section("finance")
    growth = 1 + finance.number("inflation")
    return trend * _trend("inflation", Cause(finance, "inflation"), "Inflation", growth, age_of(timeline, 1))


def degraded(product: InputBlock, output: Expr) -> Expr:
    """Return the levelized output, where output(t) = output × (1 − degradation)^(t − 1)."""
    if "degradation" in product:
        remaining = 1 - product.number("degradation")
        label = "Share of the output that is left"
        output = output * _trend("product", Cause(product, "degradation"), label, remaining, 0)
    return timeline_of(product).levelized("production", output, "Production")


def _trend(path: str, cause: Cause, label: str, growth: Expr, first_age: int) -> Expr:
    timeline, name = timeline_of(cause.block), f"trend.{path}"
    if name in timeline.ledger:
        return timeline.ledger[name]
    factors = compounded(timeline, name, label, growth, first_age)
    line = timeline.ledger.add(name, timeline.mean_of(factors), ONE, f"{label}, levelized")
    return timeline.declare(line, [cause], lambda: factors)
