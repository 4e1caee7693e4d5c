"""What each line of `operation` is made of."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import NamedTuple

from cestea_cli.costing.hourly_operation.parts import Components
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.ledger.expression import Expr, constant, total, where
from cestea_cli.plant.over_time.timeline import timeline_of

_HOURS, _ENERGY, _MONEY = "h/a", "MWh/a", "money/a"


class LineDefinition(NamedTuple):
    label: str
    unit: str
    content: Callable[[], Expr]
    profile: str = ""
    """The profile that the line is the mean of, if it is one."""


def _ratio(amount: Expr, capacity: Expr) -> Expr:
    """0 for a part that is not built."""
    return where(capacity > 0, amount / capacity, 0)


class LineDefinitions:
    """`line` gives another line by its name below `operation`."""

    def __init__(self, parts: Components, totals: Callable[[], Totals], line: Callable[[str], Expr]) -> None:
        self.parts, self.totals, self.line = parts, totals, line

    @cached_property
    def by_name(self) -> Mapping[str, LineDefinition]:
        entries = {"output": LineDefinition("Output", "t/a", self._output)}
        for name in self.parts.generators:
            entries |= self._generator(name)
        groups = {
            self._curtailment: self.parts.generators,
            self._purchases: "price" in self.parts.grid,
            self._sales: "sale_price" in self.parts.grid,
            self._battery: "battery" in self.parts.sized,
            self._electrolyzer: "electrolyzer" in self.parts.sized,
            self._synthesis: "synthesis" in self.parts.sized,
        }
        return entries | {
            name: entry for group, is_given in groups.items() if is_given for name, entry in group().items()
        }

    def _total(self, name: str) -> Expr:
        return self.totals()[name]

    def _output(self) -> Expr:
        amount = self.totals().amount
        return self._total("production") if amount is None else amount

    def _generator(self, name: str) -> dict[str, LineDefinition]:
        """available [MWh/a] = capacity × mean capacity factor × the year's hours."""
        parts, line, label = self.parts, self.line, self.parts.sized[name].name
        return {
            f"{name}.capacity_factor": LineDefinition(
                f"{label}, capacity factor", "1", lambda: constant(float(parts.hourly[name].mean())), name
            ),
            f"{name}.full_load_hours": LineDefinition(
                f"{label}, full-load hours", _HOURS, lambda: line(f"{name}.capacity_factor") * parts.hours
            ),
            f"{name}.available": LineDefinition(
                f"{label}, before curtailment", _ENERGY, lambda: parts.capacity(name) * line(f"{name}.full_load_hours")
            ),
        }

    def _curtailment(self) -> dict[str, LineDefinition]:
        def share() -> Expr:
            available = total(self.line(f"{name}.available") for name in self.parts.generators)
            return _ratio(self.line("curtailment"), available)

        return {
            "curtailment": LineDefinition("Curtailed", _ENERGY, partial(self._total, "curtailed")),
            "curtailment_share": LineDefinition("Curtailed, share of what is available", "1", share),
        }

    def _mean_price(self, key: str) -> Expr:
        return self.parts.price(key) * float(self.parts.shape(key).mean())

    def _money(self, name: str, energy: str, *prices: Expr) -> Expr:
        """The dispatch's total, plus energy × (the year's price − the levelized one) for each that changes by year."""
        timeline = timeline_of(self.parts.block)
        beyond = (self.line(energy) * (price - timeline.held(price)) for price in prices if timeline.changes(price))
        return total([self._total(name), *beyond])

    def _purchases(self) -> dict[str, LineDefinition]:
        parts = self.parts

        def cost() -> Expr:
            if self.totals().prices_steer:
                return self._money("purchase_cost", "grid.purchased", parts.price("price"), parts.surcharge)
            purchased = self.line("grid.purchased")
            weighted = self._total("purchase_cost").relabel(purchased.unit) if "price" in parts.profiles else purchased
            return total(
                [weighted * parts.price("price"), *([purchased * parts.surcharge] * ("surcharge" in parts.grid))]
            )

        return {
            "grid.mean_price": LineDefinition(
                "Grid, mean price of all hours", "money/MWh", partial(self._mean_price, "price"), "price"
            ),
            "grid.purchased": LineDefinition("Grid, bought", _ENERGY, partial(self._total, "purchased")),
            "grid.purchase_cost": LineDefinition("Grid, cost of purchases", _MONEY, cost),
        }

    def _sales(self) -> dict[str, LineDefinition]:
        def revenue() -> Expr:
            return self._money("sale_revenue", "grid.sold", self.parts.price("sale_price"))

        return {
            "grid.mean_sale_price": LineDefinition(
                "Grid, mean sale price of all hours", "money/MWh", partial(self._mean_price, "sale_price"), "sale_price"
            ),
            "grid.sold": LineDefinition("Grid, sold", _ENERGY, partial(self._total, "sold")),
            "grid.sale_revenue": LineDefinition("Grid, revenue from sales", _MONEY, revenue),
        }

    def _battery(self) -> dict[str, LineDefinition]:
        """loss = discharged × (1 / efficiency − 1), since the year ends at the level that it began with."""
        parts, discharged = self.parts, partial(self.line, "battery.discharged")

        def hours() -> Expr:
            return _ratio(discharged() * parts.conversion("battery", "duration"), parts.capacity("battery"))

        def loss() -> Expr:
            return discharged() * (1 / parts.conversion("battery", "efficiency") - 1)

        return {
            "battery.discharged": LineDefinition("Battery, discharged", _ENERGY, partial(self._total, "discharged")),
            "battery.loss": LineDefinition("Battery, lost", _ENERGY, loss),
            "battery.full_load_hours": LineDefinition("Battery, full-load hours of discharge", _HOURS, hours),
        }

    def _electrolyzer(self) -> dict[str, LineDefinition]:
        """Hydrogen is never vented, so its yearly amount follows from the output."""
        parts, line = self.parts, self.line
        return {
            "hydrogen": LineDefinition("Hydrogen made", "t/a", lambda: line("output") * parts.hydrogen_per_product),
            "electrolyzer.consumption": LineDefinition(
                "Electrolyzer, consumed", _ENERGY, lambda: line("hydrogen") * parts.conversion("electrolyzer", "demand")
            ),
            "electrolyzer.full_load_hours": LineDefinition(
                "Electrolyzer, full-load hours",
                _HOURS,
                lambda: _ratio(line("electrolyzer.consumption"), parts.capacity("electrolyzer")),
            ),
        }

    def _synthesis(self) -> dict[str, LineDefinition]:
        parts, line = self.parts, self.line
        return {
            "synthesis.consumption": LineDefinition(
                "Synthesis, consumed", _ENERGY, lambda: line("output") * parts.conversion("synthesis", "electricity")
            ),
            "synthesis.full_load_hours": LineDefinition(
                "Synthesis, full-load hours", _HOURS, lambda: _ratio(line("output"), parts.capacity("synthesis"))
            ),
        }
