"""The plant's operation in the ledger. A line is written when a formula first names it, and the rest by `write`."""

import math
from collections.abc import Mapping
from functools import cached_property, partial
from typing import Literal, NamedTuple

from cestea_cli.costing.economics import Economics, in_yearly_unit
from cestea_cli.costing.hourly_operation import checks as conflicts
from cestea_cli.costing.hourly_operation import checks as double_counting
from cestea_cli.costing.hourly_operation import checks as feasibility
from cestea_cli.costing.hourly_operation import comparisons
from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.definitions import LineDefinition, LineDefinitions, output_line, surplus_line
from cestea_cli.costing.hourly_operation.layout import HYDROGEN, Part
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.costing.money import MONEY_PER_YEAR
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Output
from cestea_cli.costing.substance import read_substance
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.hourly.dispatch import HourlyFlows
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.hourly.schedule import with_even_output
from cestea_cli.ledger import placeholders
from cestea_cli.ledger.expression import Expr, constant, maximum, total
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.ledger.operations import Value
from cestea_cli.plant.names import Names
from cestea_cli.plant.profiles.profile import Profile
from cestea_cli.plant.values.input_block import InputBlock

_CITATION = "Hourly dispatch with perfect foresight"


class Exchange(NamedTuple):
    """A yearly amount that enters or leaves the hourly model. `emissions` are known only from an hourly factor."""

    id: str
    name: str
    kind: Literal["purchase", "sale", "generation", "vent", "conversion"]
    carrier: str
    block: InputBlock
    amount: Expr
    emissions: Expr | None = None


class HourlyOperation:
    """`known` are the totals that a first build of this plant found; see `finalize`."""

    def __init__(self, names: Names, economics: Economics, known: Mapping[str, Value] | None) -> None:
        self.root, self.economics, self.ledger, self._known = names.root, economics, names.root.ledger, known
        self.found: Mapping[str, Value] | None = None
        self.streams_at_full_load: dict[str, InputBlock] = {}
        names.on_demand["operation"] = names.on_demand["variable"] = self.resolve
        economics.hours_by_operation = self.full_load_hours
        self._has_failed = self._is_reading = False
        self._schedules: dict[int | None, HourlyFlows] = {}

    @cached_property
    def parts(self) -> Components:
        if self._is_reading:
            message = "a profile depends on a formula that names a result of operation, which needs that profile"
            raise BadValueError("formula", message, "give the value as a number or a parameter")
        if self._has_failed:
            raise InputError
        self._has_failed = self._is_reading = True
        try:
            conflicts.check_plant(self.root)
            parts = Components(self.root.section("operation"))
        finally:
            self._is_reading = False
        conflicts.check_product_name(self.root, parts)
        double_counting.check_ids(self.root, parts)
        self._has_failed = False
        return parts

    @cached_property
    def totals(self) -> Totals:
        product = self.root.section("product")
        has_hourly_rate = "rate" in product and product.number("rate").unit.power_of("time") == -1
        return Totals(self.parts, read_substance(product), self._amount(), has_hourly_rate, self._known)

    @cached_property
    def _definitions(self) -> dict[str, LineDefinition]:
        """By the name below `operation`: the means over the weather years, and then the lines of each year."""

        def line(prefix: str, name: str) -> Expr:
            return self.resolve(f"operation.{prefix}{name}")

        found = dict(LineDefinitions(self.parts, lambda: self.totals, partial(line, "")).by_name)
        years = [year for year in self.parts.years if year is not None]
        found |= comparisons.output_statistics(years, partial(line, ""))
        for year in years:
            own = LineDefinitions(self.parts, lambda: self.totals, partial(line, f"year.{year}."), year).by_name
            found |= {f"year.{year}.{name}": each._replace(label=f"{each.label}, {year}") for name, each in own.items()}
        return found

    @property
    def profiles(self) -> list[Profile]:
        return list(dict.fromkeys(self.parts.profiles.values()))

    @property
    def markets(self) -> dict[str, InputBlock]:
        return {market.own_id: self.parts.blocks[market.id] for market in self.parts.markets}

    def schedule(self, year: int | None) -> HourlyFlows:
        """Return one weather year hour by hour, with every item at the mean of its sources."""
        if year not in self._schedules:
            if (years := self.totals.dispatch()) is None:
                raise self.root.error("operation", "unsolved", *feasibility.UNSOLVED)
            # An even output changes the flows of the stores, which must still add up to their lines.
            tanks = (store for store in years[year].network.active_stores if store.is_ideal)
            endings = tuple(f".{store.id}.discharged" for store in tanks)
            is_metered = any(name.endswith(endings) for name in self.ledger.own_lines)
            self._schedules[year] = years[year] if is_metered else with_even_output(years[year])
        return self._schedules[year]

    @cached_property
    def limiting_year(self) -> comparisons.LimitingYear | None:
        """The weather year that limits the design, if there are several."""
        return comparisons.limiting_year(self.totals)

    def exchanges(self) -> list[Exchange]:
        """Return everything but the product that crosses the boundary of the hourly model."""
        parts, layout, found = self.parts, self.parts.layout, []
        for market in parts.markets:
            trade = partial(Exchange, market.own_id, self._market_name(market))
            block = parts.blocks[market.id]
            if market.buys:
                bought = self._line(f"{market.id}.purchased")
                found.append(trade("purchase", market.carrier, block, bought, self._hourly_emissions(market)))
            if market.sells:
                found.append(trade("sale", market.carrier, block, self._line(f"{market.id}.sold")))
        for carrier in layout.carriers:
            available = [self._line(f"{part.id}.available") for part in layout.on(carrier, "generator")]
            if available or carrier in layout.vent:
                left = total(available, parts.units.yearly(carrier)) - self._line(surplus_line(parts, carrier))
                if available:
                    used = maximum(left, 0) if carrier in layout.vent else left
                    found.append(Exchange(carrier, f"Own {carrier}", "generation", carrier, parts.block, used))
                if carrier in layout.vent:
                    found.append(
                        Exchange(carrier, f"Vented {carrier}", "vent", carrier, parts.block, maximum(-left, 0))
                    )
        for part in layout.of_kind("converter"):
            if parts.units.symbol(part.carrier) != "MWh" and all(parts.units.symbol(c) == "MWh" for c in part.takes):
                block, carrier = parts.blocks[part.id], layout.written_name(part.carrier)
                found.append(
                    Exchange(part.own_id, block.name, "conversion", carrier, block, self._line(output_line(part)))
                )
        return found

    def _hourly_emissions(self, market: Part) -> Expr | None:
        if f"{market.id}.emission_factor" not in self.parts.profiles:
            return None
        emitted = self.totals.of(f"{market.id}.emitted")
        return emitted if market.has_emission_limit else (emitted * self.parts.emission_scale(market)).to("t/a")

    def lines(self) -> list[Line]:
        """Return the lines of the operation that were written, with those of single weather years last."""
        found = [
            line for name, line in self.ledger.own_lines.items() if name.startswith("operation.") and not line.place
        ]
        order = {f"operation.{name}": position for position, name in enumerate(self._definitions)}
        listed = [line for line in found if line.local_name != "operation.standing_cost"]
        return sorted(listed, key=lambda line: (".year." in line.local_name, order.get(line.local_name, len(order))))

    def _line(self, name: str) -> Expr:
        return self.resolve(f"operation.{name}")

    def resolve(self, name: str) -> Expr:
        """Return the line or the input of a name."""
        keys, line = name.split("."), self.ledger.lines.get(name)
        if keys[0] == "variable":
            market = next((market for market in self.parts.markets if keys[1:] == [market.own_id]), None)
            if market is not None:
                return self._trade_cost(market) if line is None else line
        if keys[0] != "operation" or self._is_input(keys):
            return self.root.follow(keys)
        if line is not None:
            return line
        if (definition := self._definitions.get(name.partition(".")[2])) is None:
            if keys[-1] in comparisons.LINES:
                message = f"'{name}' is computed from the finished plant, so a formula cannot name it"
                raise BadValueError("formula", message, "it can be named under expect, and by --line")
            known = [*(f"operation.{own}" for own in self._definitions), *self.ledger.lines]
            known += [part.path_of("capacity") for part in self.parts.sized.values()]
            raise BadValueError("formula", f"unknown name '{name}'", suggest(name, known, "add that part to operation"))
        citation = _CITATION
        if (profile := self.parts.profiles.get(definition.profile)) is not None:
            citation = "; ".join(filter(None, (f"Mean of {profile.source}", profile.citation)))
        content = definition.content()
        unit = self.parts.units.yearly(definition.carrier) if definition.carrier else definition.unit or None
        line = self.ledger.add(name, content, unit, definition.label, citation)
        is_output = "output" in keys and "converters" not in keys and "synthesis" not in keys
        return line.mark(Kind.AMOUNT, higher_is_better=is_output)

    def _is_input(self, keys: list[str]) -> bool:
        block = self.root
        for key in keys[:-1]:
            if not block.is_mapping(key):
                return False
            block = block.section(key)
        return block.offers(keys[-1])

    def _market_name(self, market: Part) -> str:
        return "Grid electricity" if market.is_short_form else self.parts.blocks[market.id].name

    def _trade_cost(self, market: Part) -> Line:
        cost = self._line(f"{market.id}.purchase_cost") if market.buys else constant(0, MONEY_PER_YEAR)
        if market.sells:
            cost = cost - self._line(f"{market.id}.sale_revenue")
        block, cost = self.parts.blocks[market.id], cost * self.parts.escalation(market)
        line = add_yearly_cost(block, f"variable.{market.own_id}", cost, self._market_name(market), _CITATION)
        return line.mark(Kind.VARIABLE_COST, market.own_id)

    def _rate(self) -> Expr | None:
        """Return the yearly rate in the product's own unit. A constant delivery runs in all the year's hours."""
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
        product, parts = self.root.section("product"), self.parts
        if (rate := self._rate()) is None:
            return None
        parts.full_load_rate()  # its capacities say by which heating value the product is counted
        if (amount := read_substance(product).convert(rate, unit := parts.units.yearly(PRODUCT))) is None:
            message = f"operation counts the product in {unit}, but its rate is in {rate.unit}"
            raise product.error("rate", "unit", message, f"give it like {unit}, or give the product an lhv or density")
        return amount

    def write(self) -> Output:
        """Write every line and check."""
        self.totals  # noqa: B018 - reading every input first settles the unit of each carrier
        for name, definition in self._definitions.items():
            if not definition.is_only_on_demand:
                self._line(name)
        for market in self.parts.markets:
            self.resolve(f"variable.{market.own_id}")
        conflicts.check_inputs(self.parts, self.totals)
        if not self.totals.awaits_costs:
            feasibility.check_network(self.root, self.totals)
            feasibility.check(self.root, self.totals)
        message = "the dispatch has perfect foresight of the year, so a real plant will do somewhat worse"
        self.root.warn("operation", "foresight", message, severity="note")
        rate = self._rate()
        return Output(self.ledger["operation.output"] if rate is None else rate, self.parts.full_load_rate())

    def full_load_hours(self, owner: InputBlock) -> Expr:
        """Return the hours of an item, stream or catalyst: those of the one part whose capacity its size names.

        An item that names none runs with the part of its own id, or else with the electrolyzer. A rate that names none
        holds at full load of the part that makes the product.
        """
        parts, prefix, values = self.parts, f"{owner.path}.", self.root.inputs.values.items()
        sizes = (value for path, value in values if path.startswith(prefix) and path.endswith((".rate", ".scale")))
        named, part = self.totals.parts_upstream(size for size in sizes if size is not None), parts.last
        is_item = owner.path.startswith("equipment.")
        if len(named) == 1 and self._sets_the_hours(parts.layout.parts[named[0]], owner, is_item):
            part = named[0]
        elif is_item:
            layout = parts.layout
            same_id = [each.id for each in layout.parts.values() if each.own_id == owner.id and each.id in parts.sized]
            part = [*same_id, *(each.id for each in layout.on(layout.carrier(HYDROGEN), "converter")), part][0]
            if not same_id and len(layout.of_kind("converter")) > 1:
                message = f"its scale names no single capacity of operation, so it ages with the hours of {part}"
                owner.warn(None, "full-load", message, "name a capacity in its scale", "note")
        elif owner.path.startswith("streams."):
            self.streams_at_full_load[owner.id] = owner
            message = f"this is taken to hold at full load of the {part.rpartition('.')[2]}"
            owner.warn("rate", "full-load", message, severity="note")
        return self._line(f"{part}.full_load_hours")

    @staticmethod
    def _sets_the_hours(part: Part, owner: InputBlock, is_item: bool) -> bool:
        """Return whether a part that a size names also gives its hours. A stack may only be sized like a generator."""
        if is_item:
            return "stack" not in owner or (part.kind != "generator" and part.id != "hydrogen_storage")
        return part.id != "hydrogen_storage"

    def finalize(self, streams: list[Stream]) -> None:
        """Check the streams, find the amount with the least LCOP if that was left open, and write the comparisons.

        This comes after all else is written. If the amount was open, a first build keeps the totals as `found`. The
        second build starts from them, and connects them to their inputs.
        """
        totals = self.totals
        double_counting.check_streams(totals, streams)
        conflicts.check_uses(self.root, totals)
        if totals.awaits_costs:
            self._choose_the_amount()
        if self.found is None and "lcop" in self.ledger:
            means = [name for name in self._definitions if f"operation.{name}" in self.ledger]
            comparisons.write_yearly_costs(totals, means, self._line)
            comparisons.write_rule_costs(totals)

    def _choose_the_amount(self) -> None:
        totals = self.totals
        if "tcop" not in self.ledger:
            message = "without equipment there is no LCOP by which to choose the amount"
            raise self.root.error("product", "missing", message, "add product.rate")
        label = "Yearly cost without output, weighed against the cost of trade"
        fixed = totals.fixed_cost(self.ledger["tcop"])
        totals.arguments["fixed_cost"] = self.ledger.add("operation.standing_cost", fixed, MONEY_PER_YEAR, label)
        feasibility.check_network(self.root, totals)
        feasibility.check(self.root, totals)
        feasibility.check_open_amount(self.root, totals, fixed)
        solved = totals.solved()
        if self._known is None:
            if any(math.isnan(node.mean) for node in solved.values()):
                feasibility.require_possible(self.root, totals)
                raise self.root.error("operation", "unsolved", *feasibility.UNSOLVED)
            self.found = {name: node.value for name, node in solved.items()}
            return
        root = self.ledger.root
        outputs = [*root.lines.values(), *(check.holds for check in root.checks)]
        placeholders.replace({totals.nodes[name]: node for name, node in solved.items()}, outputs)
