"""The plant's time: its years of payback, and the hours that turn a rate into a yearly amount."""

from collections.abc import Callable
from functools import cached_property

from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

_YEARLY_UNITS = ("t/a", "MWh/a", "m3/a", "Nm3/a", "1/a")


def in_yearly_unit(amount: Expr) -> Expr | None:
    """A mass, energy, volume or count per year, in the unit that such flows are shown in. None for anything else."""
    return next((amount.to(unit) for unit in _YEARLY_UNITS if amount.fits(unit)), None)


class Economics(InputBlock):
    """The `economics` block. A plant that runs hour by hour takes its full-load hours from `hours_by_operation`."""

    def __init__(self, section: InputBlock) -> None:
        super().__init__(section.node, section.path, section.schema, section.place, section.inputs, section.resolve)
        self.hours_by_operation: Callable[[InputBlock], Expr] | None = None

    @cached_property
    def amortization(self) -> Expr:
        """n [a] of the annuity factor (Dossow et al. 2024, Eq. 7): as written, or else the lifetime."""
        lifetime, period = self.number("lifetime"), self.optional("amortization")
        if period is None:
            return lifetime
        message, fix = "the amortization is longer than the lifetime", "shorten it, or lengthen the lifetime"
        self.check(period <= lifetime, "amortization", "range", message, fix)
        return period

    def full_load_hours(self, owner: InputBlock) -> Expr:
        """The hours of a year in which a stream, catalyst or item runs."""
        return self.number("full_load_hours") if self.hours_by_operation is None else self.hours_by_operation(owner)

    def yearly_amount(self, section: InputBlock, key: str, at_design: bool = False) -> Expr:
        """amount [1/a] = rate [1/h] × hours [h/a], or a rate per year as it is written."""
        amount = rate = section.number(key)
        if rate.unit.power_of("time") == -1:
            amount = rate * (self.number("design_hours") if at_design else self.full_load_hours(section))
        if (yearly := in_yearly_unit(amount)) is None:
            found = f"its unit is {rate.unit}" if rate.unit.symbols else "it has no unit"
            raise section.error(key, "unit", f"this must be a rate, but {found}", "give it like t/h, MW, m3/h or kt/a")
        return yearly

    def on_design_basis(self, value: Expr, target: Unit | str) -> Expr | None:
        """The value in the target unit: capacity [1/a] = rate [1/h] × design hours [h/a]. None if it is neither."""
        if value.fits(target):
            return value.to(target)
        wanted, hours = parse_unit(target) if isinstance(target, str) else target, parse_unit("h/a")
        if value.unit.power_of("time") + value.unit.power_of("year") in (0, -1):
            if (value.unit * hours).fits(wanted):
                return (value * self.number("design_hours")).to(wanted)
            if (value.unit / hours).fits(wanted):
                return (value / self.number("design_hours")).to(wanted)
        return None
