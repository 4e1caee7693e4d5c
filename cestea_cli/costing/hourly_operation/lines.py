"""The plant's operation in the ledger. A line is written when a formula first names it, and the rest by `write`."""

from collections.abc import Mapping
from functools import cached_property

from cestea_cli.costing.economics import Economics, in_yearly_unit
from cestea_cli.costing.hourly_operation import checks as conflicts
from cestea_cli.costing.hourly_operation import checks as double_counting
from cestea_cli.costing.hourly_operation import checks as feasibility
from cestea_cli.costing.hourly_operation.entries import LineDefinitions
from cestea_cli.costing.hourly_operation.parts import Components
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Output
from cestea_cli.costing.substance import read_substance
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.schedule import as_operated
from cestea_cli.ledger import placeholders as stand_ins
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.names import Names
from cestea_cli.plant.over_time.timeline import escalated
from cestea_cli.plant.profiles.alignment import Year
from cestea_cli.plant.values.input_block import InputBlock

_GRID_COST = "variable.grid"
_CITATION = "Hourly dispatch with perfect foresight"


class HourlyOperation:
    """`known` are the totals that a first build of this plant found; see `settle`."""

    def __init__(self, names: Names, economics: Economics, known: Mapping[str, Value] | None) -> None:
        self.root, self.economics, self.ledger, self._known = names.root, economics, names.root.ledger, known
        self.found: Mapping[str, Value] | None = None
        self.streams_at_full_load: dict[str, InputBlock] = {}
        names.on_demand["operation"] = names.on_demand["variable"] = self.resolve
        economics.hours_by_operation = self.full_load_hours
        self._has_failed = False

    @cached_property
    def parts(self) -> Components:
        if self._has_failed:
            raise InputError
        self._has_failed = True
        conflicts.check_layout(self.root)
        double_counting.check_ids(self.root)
        parts = Components(self.root.section("operation"))
        self._has_failed = False
        return parts

    @cached_property
    def totals(self) -> Totals:
        return Totals(self.parts, self._amount(), self._known)

    @cached_property
    def _entries(self) -> LineDefinitions:
        return LineDefinitions(self.parts, lambda: self.totals, lambda name: self.resolve(f"operation.{name}"))

    @property
    def year(self) -> Year:
        return self.parts.year

    @property
    def generators(self) -> list[str]:
        """Their ids, in the order of a dispatch's rows."""
        return [self.parts.sized[name].id for name in self.parts.generators]

    @cached_property
    def dispatch(self) -> HourlyFlows:
        """The year hour by hour, with every item at the mean of its sources."""
        if (year := self.totals.dispatch()) is None:
            raise self.root.error("operation", "unsolved", *feasibility.UNSOLVED)
        return as_operated(year)

    def lines(self) -> list[Line]:
        return [self.ledger[f"operation.{name}"] for name in self._entries.by_name]

    def resolve(self, name: str) -> Expr:
        """The line or the input of a name."""
        keys, line = name.split("."), self.ledger.lines.get(name)
        if name == _GRID_COST and self.parts.grid.node:
            return self._grid_cost() if line is None else line
        if keys[0] != "operation" or self._is_input(keys):
            return self.root.follow(keys)
        if line is not None:
            return line
        if (entry := self._entries.by_name.get(name.partition(".")[2])) is None:
            known = [*(f"operation.{own}" for own in self._entries.by_name), *self.ledger.lines]
            known += [part.path_of("capacity") for part in self.parts.sized.values()]
            raise BadValueError("formula", f"unknown name '{name}'", suggest(name, known, "add that part to operation"))
        citation = _CITATION
        if (profile := self.parts.profiles.get(entry.profile)) is not None:
            citation = "; ".join(filter(None, (f"Mean of {profile.source}", profile.citation)))
        line = self.ledger.add(name, entry.content(), entry.unit, entry.label, citation)
        return line.mark(Kind.AMOUNT, higher_is_better=name == "operation.output")

    def _is_input(self, keys: list[str]) -> bool:
        section = self.root
        for key in keys[:-1]:
            if not section.is_mapping(key):
                return False
            section = section.section(key)
        return section.offers(keys[-1])

    def _grid_cost(self) -> Line:
        grid = self.parts.grid
        cost = self.resolve("operation.grid.purchase_cost") if "price" in grid else constant(0, MONEY_PER_YEAR)
        if "sale_price" in grid:
            cost = cost - self.resolve("operation.grid.sale_revenue")
        line = add_yearly_cost(grid, _GRID_COST, escalated(grid, cost), "Grid electricity", _CITATION)
        return line.mark(Kind.VARIABLE_COST, "grid")

    def _rate(self) -> Expr | None:
        """The yearly rate in the product's own unit. A constant delivery runs in all the year's hours."""
        product = self.root.section("product")
        if "rate" not in product:
            return None
        if (rate := product.number("rate")).unit.power_of("time") != -1:
            return self.economics.yearly_amount(product, "rate")
        if not self.parts.is_constant or (yearly := in_yearly_unit(rate * self.parts.hours)) is None:
            message = "a rate per hour or day leaves the yearly amount open, since operation decides the hours"
            fix = "give it per year, remove it to make what gives the least LCOP, or set operation.delivery: constant"
            raise product.error("rate", "conflict", message, fix)
        return yearly

    def _amount(self) -> Expr | None:
        product = self.root.section("product")
        if (rate := self._rate()) is None:
            return None
        if (mass := read_substance(product).convert(rate, "t/a")) is None:
            message = f"operation counts the product by mass, but its rate is in {rate.unit}"
            raise product.error("rate", "unit", message, "give it like t/a, or give the product an lhv or density")
        return mass

    def write(self) -> Output:
        """Write every line and check."""
        for name in self._entries.by_name:
            self.resolve(f"operation.{name}")
        if self.parts.grid.node:
            self.resolve(_GRID_COST)
        conflicts.check_inputs(self.parts, self.totals)
        feasibility.check(self.root, self.parts, self.totals)
        message = "the dispatch has perfect foresight of the year, so a real plant will do somewhat worse"
        self.root.warn("operation", "foresight", message, severity="note")
        rate = self._rate()
        return Output(self.ledger["operation.output"] if rate is None else rate, self.parts.full_load_rate())

    def full_load_hours(self, owner: InputBlock) -> Expr:
        """A stack runs with the electrolyzer, unless its item is the battery.

        A rate holds at full load of the one part whose capacity it names, or else of the part that makes the product.
        """
        prefix, values = f"{owner.path}.", self.root.inputs.values.items()
        sizes = (value for path, value in values if path.startswith(prefix) and path.endswith((".rate", ".scale")))
        named, part = self.totals.parts_beneath(size for size in sizes if size is not None), self.parts.last
        if owner.path.startswith("equipment."):
            part = "battery" if named == ["battery"] else "electrolyzer" if "electrolyzer" in self.parts.sized else part
        elif len(named) == 1 and named != ["hydrogen_storage"]:
            part = named[0]
        elif owner.path.startswith("streams."):
            self.streams_at_full_load[owner.id] = owner
            owner.warn("rate", "full-load", f"this is taken to hold at full load of the {part}", severity="note")
        return self.resolve(f"operation.{part}.full_load_hours")

    def finalize(self, streams: list[Stream]) -> None:
        """Once all else is written, check the streams, and find the amount with the least LCOP if that was left open.

        A first build keeps the totals as `found`. The second, which starts from them, ties them to their inputs.
        """
        totals = self.totals
        double_counting.check_streams(totals, streams)
        conflicts.check_uses(self.root, totals)
        if not totals.awaits_costs:
            return
        if "tcop" not in self.ledger:
            message = "without equipment there is no LCOP by which to choose the amount"
            raise self.root.error("product", "missing", message, "add product.rate")
        label = "Yearly cost without output, weighed against the grid's"
        standing = totals.fixed_cost(self.ledger["tcop"])
        totals.arguments["fixed_cost"] = self.ledger.add("operation.standing_cost", standing, MONEY_PER_YEAR, label)
        message = "trade in power alone pays for the plant, so that LCOP falls the less it makes"
        self.root.check(standing + self.ledger[_GRID_COST] >= 0, "product", "infeasible", message, "add product.rate")
        solved = totals.solved()
        if self._known is None:
            self.found = {name: node.value for name, node in solved.items()}
            return
        outputs = [*self.ledger.lines.values(), *(check.holds for check in self.ledger.checks)]
        stand_ins.replace({totals[name]: node for name, node in solved.items()}, outputs)
