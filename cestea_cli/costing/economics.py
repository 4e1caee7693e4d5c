"""The `economics` block: the amortization period, and the hours that turn a rate into a yearly amount."""

from collections.abc import Callable
from functools import cached_property

from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_YEARLY_UNITS = ("t/a", "MWh/a", "m3/a", "Nm3/a", "1/a")


def in_yearly_unit(amount: Expr) -> Expr | None:
    """Convert a mass, energy, volume or count per year to its usual unit. Return None for anything else."""
    return next((amount.to(unit) for unit in _YEARLY_UNITS if amount.fits(unit)), None)


def construction_years(block: InputBlock, key: str = "construction_time") -> Expr:
    """Read a time of construction in years."""
    years = block.number(key).number_in("a")
    message, fix = "more than 10 years of construction are implausible", "a bare number means years; write 18 months"
    block.check(years <= 10, key, "implausible", message, fix, "warning")
    return years


class Economics(InputBlock):
    """The `economics` block. A plant that runs hour by hour takes its full-load hours from `hours_by_operation`."""

    def __init__(self, block: InputBlock) -> None:
        super().__init__(block.node, block.path, block.schema, block.place, block.inputs, block.resolve)
        self.hours_by_operation: Callable[[InputBlock], Expr] | None = None

    @cached_property
    def amortization(self) -> Expr:
        """The years over which the capital is recovered: as written, or else the lifetime."""
        lifetime, period = self.number("lifetime"), self.optional("amortization")
        if period is None:
            return lifetime
        message, fix = "the amortization is longer than the lifetime", "shorten it, or lengthen the lifetime"
        self.check(period <= lifetime, "amortization", "range", message, fix)
        return period

    @property
    def recovers_per_item(self) -> bool:
        """Whether each item's FCI is annualized over its own lifetime, at its own interest rate."""
        return self.text("capital_recovery") == "per_item"

    def full_load_hours(self, owner: InputBlock) -> Expr:
        """Return the hours per year in which a stream, catalyst or item runs."""
        return self.number("full_load_hours") if self.hours_by_operation is None else self.hours_by_operation(owner)

    def yearly_amount(self, block: InputBlock, key: str, at_design: bool = False) -> Expr:
        """Return rate [1/h] × hours [h/a]. A rate that is written per year stays as it is."""
        amount = rate = block.number(key)
        if rate.unit.power_of("time") == -1:
            amount = rate * (self.number("design_hours") if at_design else self.full_load_hours(block))
        if (yearly := in_yearly_unit(amount)) is None:
            found = f"its unit is {rate.unit}" if rate.unit.symbols else "it has no unit"
            raise block.error(key, "unit", f"this must be a rate, but {found}", "give it like t/h, MW, m3/h or kt/a")
        return yearly

    def on_design_basis(self, value: Expr, target: Unit | str) -> Expr | None:
        """Convert to the target unit, with capacity [1/a] = rate [1/h] × design hours [h/a]. None if that fails."""
        if value.fits(target):
            return value.to(target)
        wanted, hours = parse_unit(target) if isinstance(target, str) else target, parse_unit("h/a")
        if value.unit.power_of("time") + value.unit.power_of("year") in (0, -1):
            if (value.unit * hours).fits(wanted):
                return (value * self.number("design_hours")).to(wanted)
            if (value.unit / hours).fits(wanted):
                return (value / self.number("design_hours")).to(wanted)
        return None
