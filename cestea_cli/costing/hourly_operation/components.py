"""Reading the numbers and the profiles of the components under `operation`."""

from functools import cached_property

import numpy as np

from cestea_cli import limits
from cestea_cli.costing.hourly_operation.carriers import CarrierUnits
from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, Layout, Part, Use
from cestea_cli.costing.opex.emission_factors import read_factor, yearly_emissions
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.diagnostics import InputError, some_of
from cestea_cli.hourly.network import PRODUCT, Hours
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.timeline import escalated, timeline_of
from cestea_cli.plant.profiles.alignment import Year, align
from cestea_cli.plant.profiles.profile import (
    Profile,
    is_profile,
    read_capacity_factors,
    read_emission_factors,
    read_prices,
)
from cestea_cli.plant.values.basis import read_year
from cestea_cli.plant.values.chemistry import known_fuel
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import below
from cestea_cli.units.quantity import parse_unit

MARKET_PROFILES = ("price", "sale_price", "emission_factor")
_HYDROGEN = Substance([quantity("2.01588 g/mol")])
"""Its molar mass turns a demand per Nm3 into one per kg."""
_HOURS = parse_unit("h/a")


class Components:
    """The inputs of the dispatch. `sized` holds the blocks of the components that `optimize` may size, by their ids.

    Numbers are read on demand, so that one input's formula may name another, or the mean of a profile.
    `profiles` are named by a generator's id, or like `grid.price`. `years` are the weather years by their names; a
    plant without `weather_years` has one year, whose name is None.
    """

    def __init__(self, block: InputBlock) -> None:
        self.block, self.layout = block, Layout(block)
        self.units, self.blocks = CarrierUnits(self.layout), self.layout.blocks
        self.sized = {name: self.blocks[name] for name, part in self.layout.parts.items() if part.kind != "market"}
        self.markets = self.layout.of_kind("market")
        self.is_constant = block.keyword("delivery") == "constant"
        self.profiles: dict[str, Profile] = {}
        self._escalations: dict[str, Expr] = {}
        for part in self.layout.parts.values():
            with block.inputs.findings.collecting():
                self._read_profiles(part)
        if block.inputs.findings.failed:
            raise InputError
        self.years: dict[int | None, Year] = {name: self._aligned(name) for name in self._weather_years()}

    # ---- Profiles and weather years

    def _read_profiles(self, part: Part) -> None:
        block, several = self.blocks[part.id], "weather_years" in self.block
        if part.kind == "generator":
            self.profiles[part.id] = read_capacity_factors(block.section("profile"), several)
        for key in MARKET_PROFILES if part.kind == "market" else ():
            name, price = f"{part.id}.{key}", self.profiles.get(f"{part.id}.price")
            if not block.is_mapping(key):
                if price is not None and str(block.node.get(key)).replace(" ", "") == f"={block.path}.price":
                    block.text(key)
                    self.profiles[name] = price
            elif key != "emission_factor" and is_profile(block.section(key)):
                self.profiles[name] = read_prices(block.section(key), self.units.symbol(part.carrier), several)
            elif key == "emission_factor" and {"library", "by_year"}.isdisjoint(block.section(key).node):
                self.profiles[name] = read_emission_factors(
                    block.section(key), self.units.symbol(part.carrier), several
                )

    def _weather_years(self) -> list[int | None]:
        block, key = self.block, "weather_years"
        names = self._named_years() if key in block else [None]
        if (count := len(self.layout.parts) * len(names)) > limits.COMPONENT_YEARS:
            message = f"components × weather years is {count}, but at most {limits.COMPONENT_YEARS} can be solved"
            raise block.error(key if key in block else None, "limit", message, "use fewer years or fewer components")
        return list(names)

    def _named_years(self) -> list[int]:
        block, key = self.block, "weather_years"
        texts, several = list(block.texts(key)), [profile for profile in self.profiles.values() if profile.years]
        held = sorted(
            {year for profile in self.profiles.values() for year in profile.years or [profile.series.year] if year}
        )
        if [text.casefold() for text in texts] == ["all"]:
            names = (
                [year for year in held if all(year in profile.years for profile in several)] if several else held[:1]
            )
            if not names or (not several and len(held) > 1):
                cause = "share no year" if several else "each hold only one year"
                raise block.error(
                    key, "profile-years", f"the profiles {cause}", "use profiles of the same years, or remove it"
                )
            return names
        names = [read_year(text, block.path_of(key)) for text in texts]
        if not names or len(set(names)) < len(names):
            raise block.error(key, "value", "this must list each year once", "write it like [2011, 2012], or all")
        for profile in several:
            if lacking := [str(year) for year in names if year not in profile.years]:
                message = f"{profile.source} has no year {some_of(lacking)}"
                raise block.error(key, "profile-years", message, f"choose from {some_of(map(str, profile.years), 40)}")
        if not several and (len(names) > 1 or names[0] not in held):
            message = "no profile holds several years, so all these years would be the same"
            raise block.error(key, "profile-years", message, "use a profile of several years, or remove it")
        return sorted(names)

    def _aligned(self, name: int | None) -> Year:
        profiles = list(self.profiles.values())
        of_year = {profile: profile if name is None else profile.in_year(name) for profile in profiles}
        return align([of_year[profile] for profile in profiles])

    @property
    def has_weather_years(self) -> bool:
        return None not in self.years

    def shape(self, name: str, year: int | None) -> Hours:
        """Return a profile's numbers before their scale. A market's flat value gives ones, and a missing one zeros."""
        if name in self.profiles:
            return self.years[year].values[list(self.profiles).index(name)]
        part, _, key = name.rpartition(".")
        return np.full(self.years[year].hours, float(key in self.blocks[part]))

    def mean_of(self, name: str, year: int | None) -> float:
        """Return the mean of a shape in one weather year, or over all hours of them all."""
        years = self.years if year is None else [year]
        return float(np.concatenate([self.shape(name, each) for each in years]).mean())

    @cached_property
    def hours(self) -> Expr:
        """The mean length of the weather years."""
        hours = constant(float(np.mean([year.hours for year in self.years.values()])), _HOURS)
        # As a node of its own, it can be replaced by the length of one year.
        return apply(ops.SAME, _HOURS, hours) if self.has_weather_years else hours

    def hours_in(self, year: int | None) -> Expr:
        return self.hours if year is None else constant(self.years[year].hours, _HOURS)

    # ---- Capacities and conversions

    def name_of(self, name: str) -> str:
        """Return the name to show for a component."""
        return self.blocks[name].name

    @property
    def last(self) -> str:
        """The id of the first converter that makes the product."""
        makers = self.layout.on(PRODUCT, "converter") or self.layout.suppliers_of(PRODUCT)
        return makers[0].id

    def capacity(self, name: str) -> Expr:
        """Return a capacity in the unit of its carrier. That of `electrolyzer` is of the electricity that it takes."""
        part, block = self.layout.parts[name], self.blocks[name]
        if part.is_short_form:
            return block.number("capacity").to(
                {"electrolyzer": "MW", "battery": "MWh", "synthesis": "t/h"}.get(name, "t")
            )
        return self.units.amount(block, "capacity", part.carrier, is_flow=part.kind != "store")

    def output_capacity(self, name: str) -> Expr:
        """Return a capacity in terms of what the component makes or holds."""
        part = self.layout.parts[name]
        if name != "electrolyzer":
            return self.capacity(name)
        return (self.capacity(name) / self.specific_uses(part, part.uses[0])[-1]).to("t/h")

    def capacity_line(self, name: str) -> Line:
        """Return the capacity's own line, or the parameter that it only repeats."""
        line = self.block.ledger[self.sized[name].path_of("capacity")]
        repeated = f"parameters.{line.written.lstrip('= ').removeprefix('parameters.').strip()}"
        return self.block.ledger.lines.get(repeated, line)

    def specific_uses(self, part: Part, use: Use) -> list[Expr]:
        """Return the use per unit made: one value, or one for each point of a part-load curve."""
        keys = self.units.keys_of(part, use)
        if part.id == "electrolyzer":
            return [_demand(*key) for key in keys]
        if part.id == "synthesis":
            return [block.number(key).to("MWh/t" if key == ELECTRICITY else "1") for block, key in keys]
        return [self.units.ratio(*key, use.carrier, part.carrier) for key in keys]

    def byproduct(self, part: Part, carrier: str) -> Expr:
        return self.units.ratio(*self.units.byproduct_key(part, carrier), carrier, part.carrier)

    def setting(self, name: str, key: str) -> Expr | None:
        """Return a component's min_load, ramp, duration, efficiency or loss, if it has one."""
        block = self.blocks[name]
        if key not in block.schema["properties"] or not block.offers(key):
            return None
        return block.number(key).to({"duration": "h", "ramp": "1/h", "loss": "1/h"}.get(key, "1"))

    def full_load_rate(self) -> Expr:
        """Return the product made in an hour with every converter of it at full load."""
        rates = [self.output_capacity(part.id) for part in self.layout.on(PRODUCT, "converter")]
        return sum(rates[1:], rates[0])

    # ---- Markets

    def describe_rule(self, market: Part, rule: str) -> str:
        """Return a rule in words, such as `Monthly matching` or `Emission limit (Wood)`."""
        words = f"{market.matching.capitalize()} matching" if rule == "matching" else "Emission limit"
        return words if market.is_short_form else f"{words} ({self.name_of(market.id)})"

    def price_unit(self, market: Part) -> str:
        return f"money/{self.units.symbol(market.carrier)}"

    def price(self, market: Part, key: str) -> Expr:
        """Return a flat price or surcharge, or what the numbers of a profile are multiplied by."""
        block, unit = self.blocks[market.id], self.price_unit(market)
        if (profile := self.profiles.get(f"{market.id}.{key}")) is not None:
            return profile.scale.to(unit)
        if key not in block:
            return constant(0)
        price = read_price(block, key)
        if price.fits(unit):
            if not market.is_short_form:
                self.units.price_agrees(block, key, market.carrier, price.unit)
            return price.to(unit)
        if (converted := read_substance(block).convert(price, unit)) is None:
            message = (
                f"this is in {price.unit}, but '{market.carrier}' is counted in {self.units.symbol(market.carrier)}"
            )
            fix = f"give the price per {self.units.symbol(market.carrier)}, or add lhv or density to the market"
            raise block.error(key, "unit", message, fix)
        return converted

    def escalation(self, market: Part) -> Expr:
        """Return the factor by which a market's escalation raises its prices."""
        if market.id not in self._escalations:
            self._escalations[market.id] = escalated(self.blocks[market.id], constant(1))
        return self._escalations[market.id]

    def emission_scale(self, market: Part) -> Expr:
        """Return a flat emission factor, or what the numbers of its profile are multiplied by, in t per unit."""
        if (profile := self.profiles.get(f"{market.id}.emission_factor")) is not None:
            return profile.scale
        block, one = self.blocks[market.id], constant(1, self.units.yearly(market.carrier))
        return yearly_emissions(block, read_factor(block), one, read_substance(block)).to("t/a") / one

    def _emission_limit(self, market: Part, product: Substance) -> dict[str, Expr]:
        block, key = self.blocks[market.id], "emission_limit"
        limit, made = block.number(key), constant(1, self.units.yearly(PRODUCT))
        if limit.fits("t/a"):
            return {key: limit.to("t/a")}
        per_product = product.convert(limit * made, "t/a") if str(limit.unit) or limit.args else None
        if per_product is None:
            found = f"is in {limit.unit}" if str(limit.unit) else "has no unit"
            message = f"this must be a mass of CO2e per year or per unit of product, but it {found}"
            raise block.error(key, "unit", message, "give it like 3 t/t or 20 kt/a; g/MJ needs the product's lhv")
        return {"emission_limit_per_product": per_product}

    # ---- The arguments of the dispatch

    def technical(self, product: Substance) -> dict[str, Expr]:
        """Return every number that the dispatch takes except prices and the amount, named `<id>` or `<id>.<key>`."""
        numbers = {name: self.output_capacity(name) for name in self.sized}
        for name, part in self.layout.parts.items():
            own = {key: self.setting(name, key) for key in ("min_load", "ramp", "duration", "efficiency", "loss")}
            for use in part.uses:
                own |= {f"uses.{use.carrier}.{at}": each for at, each in enumerate(self.specific_uses(part, use))}
            own |= {f"byproducts.{carrier}": self.byproduct(part, carrier) for carrier in part.byproducts}
            if part.kind == "generator" and "factor" in self.profiles[name].block:
                own["factor"] = self.profiles[name].scale
            own |= {way: self.limit(part, way) for way in ("purchase", "sale") if part.kind == "market"}
            if part.has_emission_limit:
                own |= {"emission_factor": self.emission_scale(part), **self._emission_limit(part, product)}
            numbers |= {f"{name}.{key}": value for key, value in own.items() if value is not None}
        return dict(sorted(numbers.items()))

    def limit(self, market: Part, way: str) -> Expr | None:
        """Return the limit on a market's `purchase` or `sale` in an hour, if it trades that way and has one."""
        block = self.blocks[market.id]
        key = "sale_capacity" if way == "sale" and "sale_capacity" in block else "capacity"
        if key not in block or not (market.sells if way == "sale" else market.buys):
            return None
        return (
            block.number(key).to("MW") if market.is_short_form else self.units.amount(block, key, market.carrier, True)
        )

    def prices(self) -> dict[str, Expr]:
        """Return the prices that the dispatch weighs. One that changes by year counts at its levelized value."""
        prices: dict[str, Expr] = {}
        for market in self.markets:
            block = self.blocks[market.id]
            keys = [
                key
                for key in ("price", "sale_price", "surcharge")
                if key in block and (market.buys or key != "surcharge")
            ]
            prices |= {f"{market.id}.{key}": self.price(market, key) for key in keys}
            if "escalation" in block and len(self.markets) > 1:
                prices[f"{market.id}.escalation"] = self.escalation(market)
        return {key: timeline_of(self.block).held(price) for key, price in prices.items()}


def _demand(block: InputBlock, key: str) -> Expr:
    """Return an electrolyzer's demand in MWh/t, from one per mass, per normal volume or per heating value."""
    demand = block.number(key)
    if not demand.unit.dimensions:
        fuel, basis = known_fuel("H2"), [name for name in below(demand.unit) if name in ("LHV", "HHV")]
        if fuel is None or not basis:
            message = "this must be electricity per mass, per normal volume or per heating value of hydrogen"
            raise block.error(key, "unit", message, "write it like 52 kWh/kg, 4.7 kWh/Nm3 or 1.6 MWh_el/MWh_LHV")
        return (demand.number_in("1") * constant(fuel.hhv if "HHV" in basis else fuel.lhv, parse_unit("MJ/kg"))).to(
            "MWh/t"
        )
    converted = _HYDROGEN.convert(demand, "MWh/t")
    assert converted is not None, "the schema takes no other units"
    return converted
