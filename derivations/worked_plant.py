"""The figures of tests/data/worked-plant.expected.json, from the method's equations and nothing of cestea.

    python derivations/worked_plant.py

The equations are those of Dossow et al. 2024, as docs/cestea-method.md reads them. Money is EUR of 2023.
"""

import json
from math import ceil
from statistics import mean

CEPCI = {2002: 395.6, 2007: 525.4, 2014: 576.1, 2017: 567.5, 2018: 603.1, 2020: 596.2, 2023: 797.9}
USD_PER_EUR = 1.0813
INTEREST, LIFETIME, AMORTIZATION = 0.07, 25, 20
HOURS, DESIGN_HOURS, TONNES_PER_HOUR = 7500, 8000, 10

# FCI over purchased cost, Tables 1 and 3; and of a fluid plant, the direct cost and the piping.
FLUID, SOLID, ELECTROLYZER = 5.04, 3.97, 1.52
FLUID_DIRECT, FLUID_PIPING = 3.60, 0.68
COLUMN_MATERIAL = 1.3


def euros(amount: float, year: int) -> float:
    return amount * CEPCI[2023] / CEPCI[year]


def dollars(amount: float, year: int) -> float:
    return euros(amount, year) / USD_PER_EUR


def reactor_sources() -> list[float]:
    """Eq. 5. The source of 5,000 t/d is more than ten times the reactor's 240 t/d, and so left out."""
    small = dollars(2e6, 2007) * (240 / 120) ** 0.65
    built = euros(21e6, 2018) * (10 / 20) ** 0.7 / FLUID_DIRECT
    return [small, built]


def capital(reactor: float) -> dict[str, float]:
    electrolyzer = euros(1200, 2017) * 100_000
    air_capture = euros(730, 2020) * 14 * DESIGN_HOURS
    trains = ceil(15 / 6)
    steel_column = trains * euros(400e3, 2014) * (15 / trains / 4) ** 0.6
    column = COLUMN_MATERIAL * steel_column
    # Towler and Sinnott 2012, Table 7.2, in USD at a CEPCI of 532.9.
    compressor = (580_000 + 20_000 * 1500**0.6) * CEPCI[2023] / 532.9 / USD_PER_EUR
    conveyor = 2 * 0.2e6
    fci = ELECTROLYZER * electrolyzer + air_capture + FLUID * (reactor + compressor) + SOLID * conveyor
    fci += steel_column * (FLUID + (COLUMN_MATERIAL - 1) * (1 + FLUID_PIPING))  # Eq. 3
    return {
        "equipment.electrolyzer": electrolyzer,
        "equipment.air_capture": air_capture,
        "equipment.reactor": reactor,
        "equipment.column": column,
        "equipment.compressor": compressor,
        "equipment.conveyor": conveyor,
        "tpec": electrolyzer + reactor + column + compressor + conveyor,
        "fci": fci,
        "wc": fci * 0.15 / 0.85,
        "tci": fci / 0.85,
    }


def variable_costs() -> dict[str, float]:
    catalyst_kg = 120_000 / 10_000 * 1200
    return {
        "variable.electricity": 110 * HOURS * 60,
        "variable.water": 18 * HOURS * euros(4.10, 2018),
        "variable.steam": -0.8 * TONNES_PER_HOUR * HOURS * 20,
        "variable.methanol_catalyst": catalyst_kg * 0.00075 * HOURS / 24 * dollars(21.36, 2007),
    }


def fixed_costs(invested: dict[str, float]) -> dict[str, float]:
    """Those that are no share of CCOP. Labor is by Wessel's equation, for 4 steps at 40 EUR/h."""
    labor = 1.948 * (TONNES_PER_HOUR * 24_000) ** 0.24 * 4 * DESIGN_HOURS / 24 * 40
    supervision, maintenance = 0.15 * labor, 0.03 * invested["fci"]
    return {
        "fixed.labor": labor,
        "fixed.supervision": supervision,
        "fixed.maintenance": maintenance,
        "fixed.operating_supplies": 0.15 * maintenance,
        "fixed.laboratory": 0.15 * labor,
        "fixed.overhead": 0.6 * (labor + supervision + maintenance),
        "fixed.property_tax": 0.02 * invested["fci"],
        "fixed.insurance": 0.01 * invested["fci"],
        "fixed.administration": 0.2 * labor,
        "fixed.working_capital_interest": invested["wc"] * ((1 + INTEREST) ** LIFETIME - 1) / LIFETIME,  # Eq. 6
        "fixed.stack_replacement": invested["equipment.electrolyzer"] * 0.6 * 1.12 * HOURS / 66_790,
    }


def plant(reactor: float) -> dict[str, float]:
    invested, variable = capital(reactor), variable_costs()
    fixed, vcop = fixed_costs(invested), sum(variable.values())
    ccop = (vcop + sum(fixed.values())) / (1 - 0.04 - 0.05 - 0.03)
    fixed |= {"fixed.royalties": 0.04 * ccop, "fixed.research": 0.05 * ccop, "fixed.distribution": 0.03 * ccop}
    growth = (1 + INTEREST) ** AMORTIZATION
    depreciation = invested["fci"] * INTEREST * growth / (growth - 1)  # Eq. 7
    tcop, production = ccop + depreciation, TONNES_PER_HOUR * HOURS
    totals = {"fcop": sum(fixed.values()), "ccop": ccop, "depreciation": depreciation, "tcop": tcop}
    return invested | variable | {"vcop": vcop} | fixed | totals | {"production": production, "lcop": tcop / production}


def figures() -> dict[str, dict[str, float]]:
    """The reactor is the one item with several sources, so it alone sets min, mean and max."""
    cases = {choose.__name__: plant(choose(reactor_sources())) for choose in (min, mean, max)}
    return {line: {case: round(lines[line], 4) for case, lines in cases.items()} for line in cases["mean"]}


if __name__ == "__main__":
    print(json.dumps(figures(), indent=2))
