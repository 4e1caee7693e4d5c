"""Reading the parts of `operation`: their capacities, how they convert, and their profiles."""

from dataclasses import dataclass, field

import numpy as np

from cestea_cli.costing.opex.streams import read_price
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import InputError
from cestea_cli.hourly.system import Hours
from cestea_cli.ledger.expression import Expr, constant, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.profiles.alignment import Year, align
from cestea_cli.plant.profiles.profile import (
    Profile,
    is_profile,
    read_capacity_factors,
    read_emission_factors,
    read_prices,
)
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit

CAPACITY_UNITS = {"battery": "MWh", "electrolyzer": "MW", "hydrogen_storage": "t", "synthesis": "t/h"}
MAKERS = ("electrolyzer", "synthesis")
GRID_PROFILES = ("price", "sale_price", "emission_factor")
_CONVERSIONS = {
    "battery": {"duration": "h", "efficiency": "1"},
    "electrolyzer": {"demand": "MWh/t"},
    "synthesis": {"hydrogen": "1", "electricity": "MWh/t", "min_load": "1"},
}
_HYDROGEN = Substance([quantity("2.01588 g/mol")])
"""Its molar mass turns a demand per Nm3 into one per kg."""
_PRICE = "money/MWh"


@dataclass
class Components:
    """The inputs by the names that the dispatch gives them. A generator's name is `generators.<id>`.

    Reading is lazy, so that one input's formula may name another, or a profile's mean.
    """

    block: InputBlock
    sized: dict[str, InputBlock] = field(default_factory=dict)
    profiles: dict[str, Profile] = field(default_factory=dict)

    def __post_init__(self) -> None:
        block = self.block
        block.section("generators").each(self._add_generator)
        self.sized |= {name: block.section(name) for name in CAPACITY_UNITS if name in block}
        self.grid = block.section("grid")
        for key in GRID_PROFILES:
            with block.inputs.findings.collecting():
                self._add_grid_profile(key)
        if len(self.generators) < len(block.node.block("generators")) or block.inputs.findings.failed:
            raise InputError
        self.year: Year = align(list(self.profiles.values()))
        self.hourly: dict[str, Hours] = dict(zip(self.profiles, self.year.values, strict=True))
        self.is_constant = block.keyword("delivery") == "constant"

    def _add_generator(self, generator: InputBlock) -> None:
        name = f"generators.{generator.id}"
        self.profiles[name] = read_capacity_factors(generator.section("profile"))
        self.sized[name] = generator

    def _add_grid_profile(self, key: str) -> None:
        grid = self.grid
        if "by_year" in grid.node.block(key):
            return
        if key == "emission_factor":
            if grid.is_mapping(key) and "library" not in grid.section(key):
                self.profiles[key] = read_emission_factors(grid.section(key))
        elif grid.is_mapping(key) and is_profile(grid.section(key)):
            self.profiles[key] = read_prices(grid.section(key))
        elif "price" in self.profiles and str(grid.node.get(key)).replace(" ", "") == "=operation.grid.price":
            grid.text(key)
            self.profiles[key] = self.profiles["price"]

    @property
    def generators(self) -> list[str]:
        return [name for name in self.sized if name not in CAPACITY_UNITS]

    @property
    def hours(self) -> Expr:
        return constant(self.year.hours, parse_unit("h/a"))

    def capacity(self, name: str) -> Expr:
        return self.sized[name].number("capacity").to(CAPACITY_UNITS.get(name, "MW"))

    def conversion(self, part: str, key: str) -> Expr:
        converted = _HYDROGEN.convert(self.sized[part].number(key), _CONVERSIONS[part][key])
        assert converted is not None, "the schema takes no other units"
        return converted

    def price(self, key: str) -> Expr:
        """A flat price, or what the numbers of a profile are multiplied by."""
        return (self.profiles[key].scale if key in self.profiles else read_price(self.grid, key)).to(_PRICE)

    def shape(self, key: str) -> Hours:
        """A profile of the grid: ones for a flat value, and zeros for none."""
        return self.hourly.get(key, np.full(self.year.hours, float(key in self.grid)))

    @property
    def surcharge(self) -> Expr:
        return self.grid.number("surcharge").to(_PRICE) if "surcharge" in self.grid else constant(0)

    def technical(self) -> dict[str, Expr]:
        """Every input that the dispatch takes, but prices and the amount."""
        numbers = {name: self.capacity(name) for name in self.sized}
        for part in self.sized:
            numbers |= {key: self.conversion(part, key) for key in _CONVERSIONS.get(part, ())}
        numbers |= {way: self.grid.number(key).to("MW") for way, key in self._limits().items() if key in self.grid}
        return dict(sorted(numbers.items()))

    def _limits(self) -> dict[str, str]:
        """The key that limits each way in which the plant trades."""
        sale_limit = "sale_capacity" if "sale_capacity" in self.grid else "capacity"
        ways = {"purchase": ("price", "capacity"), "sale": ("sale_price", sale_limit)}
        return {way: limit for way, (price, limit) in ways.items() if price in self.grid}

    @property
    def trades(self) -> tuple[str, ...]:
        return tuple(self._limits())

    def capacity_line(self, name: str) -> Line:
        """The capacity's own line, or the parameter that it only repeats."""
        line = self.block.ledger[self.sized[name].path_of("capacity")]
        repeated = f"parameters.{line.written.lstrip('= ').removeprefix('parameters.').strip()}"
        return self.block.ledger.lines.get(repeated, line)

    def prices(self) -> dict[str, Expr]:
        """What the dispatch weighs. One that changes by year counts at its levelized value."""
        prices = {key: self.price(key) for key in ("price", "sale_price") if key in self.grid}
        prices |= {"surcharge": self.surcharge} if "price" in prices and "surcharge" in self.grid else {}
        return {key: timeline_of(self.block).held(price) for key, price in prices.items()}

    @property
    def hydrogen_per_product(self) -> Expr:
        return self.conversion("synthesis", "hydrogen") if "synthesis" in self.sized else constant(1)

    @property
    def last(self) -> str:
        """The part that makes the product."""
        return "synthesis" if "synthesis" in self.sized else "electrolyzer"

    def full_load_rate(self) -> Expr:
        """t/h of product."""
        capacity = self.capacity(self.last)
        return capacity if self.last == "synthesis" else (capacity / self.conversion(self.last, "demand")).to("t/h")
