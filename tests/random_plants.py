"""Plants that combine features at random. The same seed gives the same plant."""

import random
from typing import NamedTuple

OTHER_UNITS = {
    "t/h": (24, "t/d"),
    "t/a": (1e-3, "kt/a"),
    "t/t": (1000, "kg/t"),
    "t": (1000, "kg"),
    "MW": (1000, "kW"),
    "MWh": (3.6, "GJ"),
    "MWh/t": (3.6, "MJ/kg"),
    "kWh/kg": (3.6, "GJ/t"),
    "MJ/kg": (1 / 3.6, "MWh/t"),
    "g/kWh": (1e-3, "t/MWh"),
    "km": (1000, "m"),
    "%": (0.01, ""),
    "MEUR": (1000, "kEUR"),
    "MEUR/a": (1e6, "EUR/a"),
    "MUSD_2018": (1e6, "USD_2018"),
    "EUR/t": (1e-3, "EUR/kg"),
    "USD_2020/t": (1e-3, "USD_2020/kg"),
    "EUR/MWh": (1 / 3.6, "EUR/GJ"),
    "EUR/MWh_HHV": (1 / 3.6, "EUR/GJ_HHV"),
    "EUR_2023/kW": (1e-3, "MEUR_2023/MW"),
    "EUR_2023/kWh": (1000, "EUR_2023/MWh"),
    "MEUR_2023/(t/h)": (1000, "EUR_2023/(kg/h)"),
    "MWh/MWh": (3.6, "MJ/kWh"),
    "EUR/(t*km)": (1e-3, "EUR/(kg*km)"),
}
"""The factor to another unit of the same kind, which does not come from cestea's own table."""

METHODS = ("cestea", "annuity", "annuity", "towler", "turton", "netl", "towler_sinnott")
CONVENTIONS = ("atb", "h2a", "openpytea", "sam", "turton")
WIND, SUN = ({"library": "texas-2013", "column": column} for column in ("wind", "solar"))
HOURLY_PRICE = {"library": "germany-2024", "column": "price"}


class Amount(NamedTuple):
    number: float
    unit: str

    def written(self, in_other_unit=False):
        factor, unit = OTHER_UNITS[self.unit] if in_other_unit and self.unit in OTHER_UNITS else (1, self.unit)
        return f"{self.number * factor!r} {unit}".strip()


def written(plant, in_other_units=False):
    """Return the plant as the mapping that `cestea.from_dict` takes."""
    if isinstance(plant, dict):
        return {key: written(value, in_other_units) for key, value in plant.items()}
    return plant.written(in_other_units) if isinstance(plant, Amount) else plant


def amounts(plant, prefix=""):
    """Return every number of the plant by its path."""
    found = {}
    for key, value in plant.items():
        if isinstance(value, Amount):
            found[f"{prefix}{key}"] = value
        elif isinstance(value, dict):
            found |= amounts(value, f"{prefix}{key}.")
    return found


def random_plant(seed):
    return _Writer(seed).main_plant()


def _priced(part, cost):
    return {"plant_type": "turnkey", "scale": f"= operation.{part}.capacity", "specific_cost": cost}


class _Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.has_emissions, self.by_year = self.maybe(0.5), self.maybe(0.5)

    def maybe(self, chance):
        return self.random.random() < chance

    def one_of(self, *options):
        return self.random.choice(options)

    def some(self, chance, **keys):
        return {key: value for key, value in keys.items() if self.maybe(chance)}

    def amount(self, low, high, unit):
        """Return a value with two significant digits, which cannot be read as thousands."""
        return Amount(float(f"{self.random.uniform(low, high):.2g}"), unit)

    def changing(self, low, high, *units):
        """Return an amount that may be given by year."""
        unit = self.one_of(*units)
        if not (self.by_year and self.maybe(0.3)):
            return self.amount(low, high, unit)
        points = {year: self.amount(low, high, unit) for year in sorted(self.random.sample(range(1, 12), 2))}
        return {"by_year": points} | self.some(0.3, interpolate="steps", factor=self.amount(0.8, 1, ""))

    def escalation(self):
        return self.some(0.25 if self.by_year else 0, escalation=self.amount(-2, 4, "%"))

    def emission_factor(self, low, high, unit):
        return {"emission_factor": self.amount(low, high, unit)} if self.has_emissions else {}

    def main_plant(self):
        plant = {"basis": {"currency": "EUR", "year": 2023}} | self.plant(is_hourly=self.maybe(0.2))
        product, streams = plant["product"], plant["streams"]
        product |= {"price": self.amount(4000, 9000, "EUR/t")} | self.escalation()
        product |= self.some(0.2 if self.by_year else 0, degradation=self.amount(0.1, 1, "%"))
        if self.maybe(0.25):
            plant["suppliers"] = self.suppliers()
            streams["bought"] = {"kind": "feedstock", "per_product": self.amount(0.1, 0.5, "t/t"), "supplier": "near"}
        if self.maybe(0.2):
            product["allocation"] = self.one_of("energy", "mass", "value")
            streams["naphtha"] = {"kind": "coproduct", "per_product": self.amount(0.1, 0.5, "t/t")}
            streams["naphtha"] |= {"lhv": Amount(44, "MJ/kg"), "price": self.changing(400, 900, "EUR/t")}
        if self.maybe(0.25):
            plant["delivery"] = self.delivery("ship")
            product |= self.some(0.5, price_at="delivery")
        self.add_formulas(plant)
        if self.maybe(0.6):
            plant["finance"] = self.finance()
            plant["equipment"]["reactor"] |= self.some(0.2, depreciation="macrs_5")
        return plant

    def plant(self, is_hourly):
        method = self.one_of(*METHODS)
        economics = {"interest_rate": self.amount(3, 11, "%"), "lifetime": self.amount(12, 22, "a")}
        economics |= self.some(0.15, capital_recovery="per_item", construction_time=self.amount(1, 3, "a"))
        plant = {
            "method": method,
            "economics": economics,
            "parameters": {"size": self.amount(2, 9, "MW"), "margin": self.changing(1, 9, "%")},
            "product": {"name": "fuel", "lhv": Amount(120, "MJ/kg"), "hhv": Amount(142, "MJ/kg"), "report_in": "EUR/t"},
            "equipment": self.equipment(),
            "streams": self.streams(),
            "fixed_costs": self.some(
                0.3,
                rent={"annual_cost": self.changing(0.1, 1, "MEUR/a")} | self.escalation(),
                upkeep={"share_of_fci": self.changing(1, 3, "%")},
                service={"per_product": self.changing(5, 50, "EUR/t")},
            ),
        }
        if method != "annuity":
            plant["labor"] = {"annual_cost": self.changing(0.2, 1, "MEUR/a")} if self.maybe(0.5) else {"steps": 2}
        if self.maybe(0.15):
            spares = {"amount": self.one_of("= 2 % * fci", self.amount(1, 2, "MEUR"))}
            plant["capital_costs"] = {"spares": spares | self.some(0.4, returned=True)}
        if "capital_recovery" in economics:
            own = {"interest_rate": self.amount(3, 11, "%"), "lifetime": self.amount(8, 25, "a")}
            plant["equipment"]["reactor"] |= self.some(0.6, construction_time=self.amount(1, 3, "a"), **own)
        if is_hourly:
            self.add_operation(plant)
        else:
            economics["full_load_hours"] = self.changing(3000, 8000, "h")
            plant["product"]["rate"] = self.changing(0.5, 2, "t/h")
            power = {"kind": "utility", "per_product": self.amount(45, 55, "MWh/t")}
            power |= {"price": self.changing(20, 80, "EUR/MWh")} | self.emission_factor(10, 300, "g/kWh")
            plant["streams"]["power"] = power | self.escalation()
            plant["equipment"]["electrolyzer"] = self.electrolyzer(self.amount(30, 90, "MW"))
        return plant

    def equipment(self):
        def law():
            cost = self.amount(2, 9, "MUSD_2018")
            return {
                "reference_cost": cost,
                "reference_scale": self.amount(3, 8, "MW"),
                "scaling_factor": self.amount(0.5, 0.9, ""),
            }

        reactor = {"plant_type": "fluid", "scale": "= size"} | self.some(0.2, max_scale=self.amount(3, 5, "MW"))
        reactor |= self.one_of(
            law(), {"sources": {"a": law(), "b": law()}}, {"specific_cost": self.amount(500, 900, "EUR_2023/kW")}
        )
        membranes = {"plant_type": "fluid", "cost": self.amount(1, 4, "MEUR")}
        membranes |= self.some(0.6, lifetime=self.one_of(self.amount(4, 9, "a"), self.amount(20_000, 60_000, "h")))
        return {"reactor": reactor} | self.some(0.4, membranes=membranes)

    def electrolyzer(self, scale):
        item = {"plant_type": "electrolyzer", "scale": scale, "specific_cost": self.amount(600, 1400, "EUR_2023/kW")}
        item |= self.some(0.4, stack={"share": self.amount(20, 40, "%"), "lifetime": self.amount(30_000, 80_000, "h")})
        return item | self.some(0.15, lifetime=self.amount(8, 14, "a"))

    def streams(self):
        gas = {"kind": "utility", "per_product": self.changing(0.1, 0.4, "t/t")}
        gas |= {"lhv": Amount(50, "MJ/kg"), "hhv": Amount(55.5, "MJ/kg")} | self.emission_factor(0.1, 1, "t/t")
        gas |= {"price": self.changing(20, 50, "EUR/MWh", "EUR/MWh_HHV")} | self.escalation()
        water = {"kind": "feedstock", "rate": self.changing(5000, 20_000, "t/a")} | self.emission_factor(0, 0.01, "t/t")
        water |= {"price": self.changing(1, 5, "EUR/t", "USD_2020/t")} | self.escalation()
        losses = {"kind": "consumable", "annual_cost": "= 4 MEUR/a * 1 MW / size"}
        return self.some(0.6, gas=gas, water=water, losses=losses)

    def add_operation(self, plant):
        equipment = plant["equipment"]
        generators = {"wind": {"capacity": self.amount(150, 250, "MW"), "profile": WIND}}
        generators |= self.some(0.4, solar={"capacity": self.amount(50, 150, "MW"), "profile": SUN})
        operation = {"generators": generators}
        for name in generators:
            equipment[name] = _priced(f"generators.{name}", self.amount(700, 1600, "EUR_2023/kW"))
        demand = self.amount(48, 55, "kWh/kg")
        operation["electrolyzer"] = {"capacity": self.amount(90, 130, "MW"), "demand": demand}
        equipment["electrolyzer"] = self.electrolyzer("= operation.electrolyzer.capacity")
        if self.maybe(0.6):
            grid = {"price": self.one_of(self.changing(40, 120, "EUR/MWh"), HOURLY_PRICE)} | self.escalation()
            grid |= self.some(0.3, capacity=self.amount(30, 90, "MW"), surcharge=self.amount(5, 20, "EUR/MWh"))
            operation["grid"] = grid | self.emission_factor(100, 400, "g/kWh")
            operation["grid"] |= self.some(0.15 if self.has_emissions else 0, emission_limit=self.amount(1, 3, "t/t"))
        if self.maybe(0.05):
            operation["battery"] = {"capacity": self.amount(20, 80, "MWh")}
            equipment["battery"] = _priced("battery", self.amount(150, 400, "EUR_2023/kWh"))
        elif self.maybe(0.15):
            self.add_network(operation, equipment)
        plant["product"] |= self.some(0.75, rate=self.amount(4000, 6000, "t/a"))
        plant["operation"] = operation

    def add_network(self, operation, equipment):
        """Add a reactor that needs hydrogen and heat, and a heat pump or a market for the heat."""
        uses = {"hydrogen": self.amount(0.8, 1, "t/t"), "heat": self.amount(2, 4, "MWh/t")}
        converters = {"finisher": {"makes": "product", "capacity": self.amount(1.5, 2.5, "t/h"), "uses": uses}}
        equipment["finisher"] = _priced("converters.finisher", self.amount(2, 6, "MEUR_2023/(t/h)"))
        if self.maybe(0.7):
            uses = {"electricity": self.amount(0.3, 0.5, "MWh/MWh")}
            converters["heat_pump"] = {"makes": "heat", "capacity": self.amount(8, 12, "MW"), "uses": uses}
            equipment["heat_pump"] = _priced("converters.heat_pump", self.amount(400, 900, "EUR_2023/kW"))
        if "heat_pump" not in converters or self.maybe(0.4):
            steam = {"carrier": "heat", "price": self.changing(20, 60, "EUR/MWh")}
            operation["markets"] = {"steam": steam | self.emission_factor(100, 250, "g/kWh")}
        operation["converters"] = converters

    def suppliers(self):
        def supplier():
            plant = self.plant(is_hourly=self.maybe(0.1))
            if "operation" not in plant and self.maybe(0.6):
                del plant["product"]["rate"]
                plant["economics"]["full_load_hours"] = self.amount(3000, 8000, "h")
                plant["equipment"]["electrolyzer"]["scale"] = "= product.rate * 50 MWh/t / economics.full_load_hours"
            return plant | self.some(0.3, basis={"currency": "USD", "year": 2020})

        near = supplier() | self.some(0.3, delivery=self.delivery("pipeline"))
        if self.maybe(0.7):
            return {"near": near}
        near["streams"]["bought"] = {
            "kind": "feedstock",
            "per_product": self.amount(0.1, 0.5, "t/t"),
            "supplier": "far",
        }
        return {"near": near, "far": supplier()}

    def delivery(self, name):
        leg = {"distance": self.amount(100, 5000, "km"), "rate": self.amount(0.01, 0.1, "EUR/(t*km)")}
        leg |= self.some(0.6, loss=self.amount(0.5, 5, "%"), cost=self.changing(5, 50, "EUR/t"))
        return {"legs": {name: leg}} if self.maybe(0.7) else {"cost": self.changing(20, 200, "EUR/t")}

    def add_formulas(self, plant):
        oxygen = {"kind": "byproduct", "per_product": self.amount(1, 8, "t/t"), "price": "= 1 % * product.price"}
        plant["streams"] |= self.some(0.2, oxygen=oxygen)
        costs = self.some(
            0.15,
            royalty={"share_of_revenue": self.amount(1, 5, "%")},
            license={"annual_cost": "= margin * product.price * production"},
            handling={"annual_cost": "= margin * vcop"},
            insurance_extra={"annual_cost": "= if(fci > 150 MEUR, 1 %/a, 0.5 %/a) * fci"},
        )
        if self.has_emissions and self.maybe(0.3) and "emission_factor" in str(plant):
            costs["carbon_tax"] = {"annual_cost": "= emissions * 80 EUR/t"}
        plant["fixed_costs"] |= costs

    def finance(self):
        finance = self.some(
            0.3,
            discount_rate=self.amount(5, 12, "%"),
            inflation=self.amount(1, 3, "%"),
            construction=self.one_of(["40 %", "60 %"], self.amount(1, 3, "a")),
            depreciation=self.one_of("macrs_7", "macrs_15"),
            land=self.amount(1, 3, "MEUR"),
            salvage=self.amount(5, 10, "%"),
            startup={"duration": self.amount(0.3, 1, "a"), "revenue": self.amount(40, 90, "%")},
            replacements={"overhaul": {"cost": self.changing(1, 5, "MEUR"), "every": self.amount(4, 9, "a")}},
        )
        finance |= self.some(0.8, tax_rate=self.changing(15, 35, "%"))
        if self.maybe(0.4):
            finance |= {"conventions": self.one_of(*CONVENTIONS), "levelized_price": "break_even"}
        if self.maybe(0.4):
            finance["loan"] = {"interest_rate": self.amount(3, 7, "%"), "term": Amount(self.one_of(7, 8, 9), "a")}
            if self.maybe(0.5):
                finance["equity"] = self.amount(20, 60, "%")
            else:
                finance["loan"] |= {"dscr": self.amount(1.2, 1.8, ""), "max_share": self.amount(50, 80, "%")}
                finance |= {"loan_drawn": "as_spent"} | self.some(0.5, loan_repaid="sculpted")
            finance["loan"] |= self.some(0.2, grace=Amount(2, "a"))
        tiered = "= if(carbon_intensity < 4 t/t, 1500 EUR/t, 200 EUR/t)" if self.has_emissions else "= 5 % * lcop"
        credits = self.some(
            0.2,
            output={"per_product": self.changing(100, 600, "EUR/t"), "years": 10},
            investment={"share_of_fci": self.amount(10, 30, "%")},
            tiered={"per_product": tiered},
        )
        return finance | ({"credits": credits} if credits else {})
