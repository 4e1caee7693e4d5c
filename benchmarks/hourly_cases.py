"""Six least-cost sizings of an hourly year. The costs are round figures for testing, in EUR a year per unit."""

from dataclasses import dataclass, field
from math import inf

HYDROGEN_DEMAND = 52  # MWh/t
SYNTHESIS_HYDROGEN, SYNTHESIS_POWER, MIN_LOAD = 0.195, 0.5, 0.3  # t/t, MWh/t, share
BATTERY_HOURS, ROUND_TRIP = 4, 0.88
SURCHARGE = 25  # EUR/MWh, on an hourly price

RENEWABLES = {"wind": 150_000, "solar": 70_000}  # per MW
ELECTROLYZER = {"electrolyzer": 150_000}  # per MW
STORAGE = {"hydrogen_storage": 50_000}  # per t
SYNTHESIS = {"synthesis": 600_000}  # per t/h
BATTERY = {"battery": 25_000}  # per MWh
METHANOL = RENEWABLES | ELECTROLYZER | STORAGE | SYNTHESIS


@dataclass(frozen=True)
class Case:
    """`amount` is in t/a, and `grid` is the limit in MW. Without a `flat_price`, the profile's price is paid."""

    about: str
    profile: str
    amount: float
    costs: dict[str, float] = field(repr=False)
    constant: bool = False
    grid: float = 0
    flat_price: float | None = None
    sells: bool = False


CASES = {
    "a": Case("Hydrogen as made", "texas-2013", 20_000, RENEWABLES | ELECTROLYZER),
    "b": Case("Constant hydrogen", "texas-2013", 20_000, RENEWABLES | ELECTROLYZER | STORAGE, constant=True),
    "c": Case("Methanol with a grid", "texas-2013", 100_000, METHANOL, grid=40, flat_price=70),
    "d": Case("Islanded methanol", "texas-2013", 100_000, METHANOL | BATTERY),
    "e": Case(
        "Methanol that trades power",
        "germany-2024",
        100_000,
        METHANOL | BATTERY | {"wind": 135_000, "solar": 45_000},
        grid=100,
        sells=True,
    ),
    "f": Case("Hydrogen on prices", "denmark-dk1-2023", 20_000, ELECTROLYZER | STORAGE, constant=True, grid=inf),
}
