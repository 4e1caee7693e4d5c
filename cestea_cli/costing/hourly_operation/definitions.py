"""What each line of `operation` is made of, in one weather year or as the mean of them all."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial
from typing import NamedTuple

from cestea_cli.costing.hourly_operation.components import Components
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, Part, Use
from cestea_cli.costing.hourly_operation.totals import Totals
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.ledger.expression import Expr, constant, total, where
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.labels import label_of

_HOURS, _MONEY = "h/a", "money/a"


class LineDefinition(NamedTuple):
    """The line is in `unit`, or else it is a yearly amount of `carrier`. It may be the mean of a `profile`."""

    label: str
    content: Callable[[], Expr]
    unit: str = ""
    carrier: str = ""
    profile: str = ""
    is_only_on_demand: bool = False


def _ratio(amount: Expr, capacity: Expr) -> Expr:
    """Return the quotient, or 0 for a part that is not built."""
    return where(capacity > 0, amount / capacity, 0)


def output_line(part: Part) -> str:
    """Return the name of the line that holds what a converter makes."""
    return "hydrogen" if part.id == "electrolyzer" else f"{part.id}.output"


def use_line(part: Part, carrier: str) -> str:
    """Return the name of the line that holds what a converter takes of a carrier."""
    return f"{part.id}.consumption" if part.is_short_form and carrier == ELECTRICITY else f"{part.id}.used.{carrier}"


def surplus_line(parts: Components, carrier: str) -> str:
    is_curtailment = carrier == ELECTRICITY and parts.layout.on(carrier, "generator")
    return "curtailment" if is_curtailment else f"surplus.{carrier}"


def loss_line(store: Part) -> str:
    """Return the name of the line that holds what a store loses. A store's key `loss` has taken the shorter name."""
    return "battery.loss" if store.id == "battery" else f"{store.id}.lost"


class LineDefinitions:
    """`line` gives another line of the same weather year by its name below `operation`."""

    def __init__(
        self, parts: Components, totals: Callable[[], Totals], line: Callable[[str], Expr], year: int | None = None
    ) -> None:
        self.parts, self.layout, self.totals, self.line, self.year = parts, parts.layout, totals, line, year
        self.hours = parts.hours_in(year)

    @cached_property
    def by_name(self) -> Mapping[str, LineDefinition]:
        layout = self.layout
        found = {"output": LineDefinition("Output", self._output, carrier=PRODUCT)}
        for part in layout.of_kind("generator"):
            found |= self._generator(part)
        for carrier in dict.fromkeys([*(part.carrier for part in layout.of_kind("generator")), *layout.vent]):
            found |= self._surplus(carrier)
        for part in self.parts.markets:
            found |= (self._purchases(part) if part.buys else {}) | (self._sales(part) if part.sells else {})
        for part in layout.of_kind("store"):
            found |= self._store(part)
        for part in layout.of_kind("converter"):
            found |= self._converter(part)
        return found

    def _total(self, name: str) -> Expr:
        return self.totals().of(name, self.year)

    def _name(self, part: Part) -> str:
        return label_of(part.id) if part.is_short_form else self.parts.name_of(part.id)

    def _output(self) -> Expr:
        amount = self.totals().amount_in(self.year)
        return self._total("production") if amount is None else amount

    def _generator(self, part: Part) -> dict[str, LineDefinition]:
        """available = capacity × mean capacity factor × the year's hours."""
        parts, line, name, label = self.parts, self.line, part.id, self._name(part)
        return {
            f"{name}.capacity_factor": LineDefinition(
                f"{label}, capacity factor",
                lambda: constant(parts.mean_of(name, self.year)) * parts.profiles[name].scale,
                "1",
                profile=name,
            ),
            f"{name}.full_load_hours": LineDefinition(
                f"{label}, full-load hours", lambda: line(f"{name}.capacity_factor") * self.hours, _HOURS
            ),
            f"{name}.available": LineDefinition(
                f"{label}, before curtailment",
                lambda: parts.capacity(name) * line(f"{name}.full_load_hours"),
                carrier=part.carrier,
            ),
        }

    def _surplus(self, carrier: str) -> dict[str, LineDefinition]:
        def share() -> Expr:
            available = total(self.line(f"{part.id}.available") for part in self.layout.on(carrier, "generator"))
            return _ratio(self.line("curtailment"), available)

        name, amount = surplus_line(self.parts, carrier), partial(self._total, f"surplus.{carrier}")
        if name != "curtailment":
            verb = "vented" if carrier in self.layout.vent else "curtailed"
            return {name: LineDefinition(f"{label_of(carrier)}, {verb}", amount, carrier=carrier)}
        return {
            name: LineDefinition("Curtailed", amount, carrier=carrier),
            "curtailment_share": LineDefinition("Curtailed, share of what is available", share, "1"),
        }

    def _mean_price(self, market: Part, key: str, label: str) -> LineDefinition:
        parts, profile = self.parts, f"{market.id}.{key}"
        return LineDefinition(
            f"{self._name(market)}, mean {label} of all hours",
            lambda: (parts.price(market, key) * parts.mean_of(profile, self.year)).to(parts.price_unit(market)),
            profile=profile,
        )

    def _money(self, name: str, amount: str, *prices: Expr) -> Expr:
        """Return the dispatch's total, plus amount × (the year's price − the levelized one) for each that changes."""
        timeline = timeline_of(self.parts.block)
        beyond = (self.line(amount) * (price - timeline.held(price)) for price in prices if timeline.changes(price))
        return total([self._total(name), *beyond])

    def _purchases(self, market: Part) -> dict[str, LineDefinition]:
        parts, name, label = self.parts, market.id, self._name(market)

        def cost() -> Expr:
            price, surcharge = parts.price(market, "price"), parts.price(market, "surcharge")
            if self.totals().prices_steer:
                return self._money(f"{name}.purchase_cost", f"{name}.purchased", price, surcharge)
            weighted = purchased = self.line(f"{name}.purchased")
            if f"{name}.price" in parts.profiles:
                weighted = self._total(f"{name}.purchase_cost").relabel(purchased.unit)
            return weighted * price + purchased * surcharge if "surcharge" in parts.blocks[name] else weighted * price

        def hours() -> Expr:
            limit = parts.limit(market, "purchase")
            assert limit is not None
            return _ratio(self.line(f"{name}.purchased"), limit)

        bought = partial(self._total, f"{name}.purchased")
        found = {
            f"{name}.mean_price": self._mean_price(market, "price", "price"),
            f"{name}.purchased": LineDefinition(f"{label}, bought", bought, carrier=market.carrier),
            f"{name}.purchase_cost": LineDefinition(f"{label}, cost of purchases", cost, _MONEY),
        }
        if "capacity" in parts.blocks[name]:
            found[f"{name}.full_load_hours"] = LineDefinition(f"{label}, full-load hours of purchase", hours, _HOURS)
        return found

    def _sales(self, market: Part) -> dict[str, LineDefinition]:
        name, label = market.id, self._name(market)

        def revenue() -> Expr:
            return self._money(f"{name}.sale_revenue", f"{name}.sold", self.parts.price(market, "sale_price"))

        return {
            f"{name}.mean_sale_price": self._mean_price(market, "sale_price", "sale price"),
            f"{name}.sold": LineDefinition(
                f"{label}, sold", partial(self._total, f"{name}.sold"), carrier=market.carrier
            ),
            f"{name}.sale_revenue": LineDefinition(f"{label}, revenue from sales", revenue, _MONEY),
        }

    def _store(self, store: Part) -> dict[str, LineDefinition]:
        """A store that does not leak loses discharged × (1 / efficiency − 1), since the year is cyclic."""
        parts, name, label = self.parts, store.id, self._name(store)
        discharged = partial(self.line, f"{name}.discharged")

        def hours() -> Expr:
            duration = parts.setting(name, "duration")
            return self.hours if duration is None else _ratio(discharged() * duration, parts.capacity(name))

        def loss() -> Expr:
            if (efficiency := parts.setting(name, "efficiency")) is not None and "loss" not in parts.blocks[name]:
                return discharged() * (1 / efficiency - 1)
            return self._total(f"{name}.charged") - discharged()

        # While no line fixes the flows of `hydrogen_storage`, the schedule that is shown may even out the output.
        is_free, block = name == "hydrogen_storage", parts.blocks[name]
        amount = partial(self._total, f"{name}.discharged")
        found = {f"{name}.discharged": LineDefinition(f"{label}, discharged", amount, "", store.carrier, "", is_free)}
        if name == "battery" or "loss" in block or "efficiency" in block:
            found[loss_line(store)] = LineDefinition(f"{label}, lost", loss, carrier=store.carrier)
        kind = "full-load hours of discharge" if name == "battery" or "duration" in block else "hours in service"
        return found | {f"{name}.full_load_hours": LineDefinition(f"{label}, {kind}", hours, _HOURS, "", "", is_free)}

    def _converter(self, part: Part) -> dict[str, LineDefinition]:
        parts, line, name, label = self.parts, self.line, part.id, self._name(part)
        output = partial(line, output_line(part))

        def made(carrier: str) -> Expr:
            return output() * parts.byproduct(part, carrier)

        def hours() -> Expr:
            if name == "electrolyzer" and not part.uses[0].loads:
                return _ratio(line(use_line(part, ELECTRICITY)), parts.capacity(name))
            return _ratio(output(), parts.output_capacity(name))

        title = "Hydrogen made" if name == "electrolyzer" else f"{label}, output"
        found = {output_line(part): LineDefinition(title, partial(self._throughput, part), carrier=part.carrier)}
        for use in part.uses:
            is_power = part.is_short_form and use.carrier == ELECTRICITY
            title = f"{label}, consumed" if is_power else f"{label}, {use.carrier} used"
            found[use_line(part, use.carrier)] = LineDefinition(title, partial(self._used, part, use), "", use.carrier)
        for carrier in part.byproducts:
            title = f"{label}, {carrier} made"
            found[f"{name}.made.{carrier}"] = LineDefinition(title, partial(made, carrier), carrier=carrier)
        return found | {f"{name}.full_load_hours": LineDefinition(f"{label}, full-load hours", hours, _HOURS)}

    def _used(self, part: Part, use: Use) -> Expr:
        if use.loads:
            return self._total(f"{part.id}.uses.{use.carrier}")
        return self.line(output_line(part)) * self.parts.specific_uses(part, use)[0]

    def _throughput(self, part: Part) -> Expr:
        """Return what a converter makes. If it alone supplies its users, without loss, that follows from theirs."""
        if not self._follows_its_users(part):
            return self._total(f"{part.id}.throughput")
        taken = [self.line(use_line(user, part.carrier)) for user in self.layout.users_of(part.carrier)]
        return total([self.line("output"), *taken] if part.carrier == PRODUCT else taken)

    def _follows_its_users(self, part: Part) -> bool:
        layout, carrier = self.layout, part.carrier
        stores = [self.parts.blocks[store.id] for store in layout.on(carrier, "store")]
        if layout.suppliers_of(carrier) != [part] or layout.on(carrier, "market"):
            return False
        if carrier in layout.vent or any("loss" in store or store.offers("efficiency") for store in stores):
            return False
        return not self._feeds(carrier, part, set())

    def _feeds(self, carrier: str, part: Part, seen: set[Part]) -> bool:
        """Return whether a carrier reaches a converter, directly or by way of what other converters make from it."""
        users = [user for user in self.layout.users_of(carrier) if user not in seen]
        seen.update(users)
        return part in users or any(self._feeds(user.carrier, part, seen) for user in users)
