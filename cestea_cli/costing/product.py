"""The product: how much is made, and the units that its cost is reported in."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY, MONEY_PER_YEAR
from cestea_cli.costing.substance import Substance, read_substance
from cestea_cli.diagnostics import input_error, located
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.over_time.timeline import degraded
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import below, unqualified
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Unit

_YEAR = parse_unit("a")
_WHOLE = constant(1)


class Output(NamedTuple):
    """The output of a plant with hourly operation: in a year, and in an hour at full load."""

    yearly: Expr
    full_load: Expr


class Leg(NamedTuple):
    """One step of the delivery. Its `charge`, emissions and bought energy are per unit of product that arrives.

    The cost and rate that are written directly under `delivery` are a last leg without an id.
    """

    id: str
    name: str
    block: InputBlock
    loss: Expr
    charge: Expr
    emitted: Expr | None = None
    energy: Expr | None = None


class Footprint(NamedTuple):
    """The emissions of one unit of product, as a buyer takes them over.

    `steps` are those at the gate and after each leg, with all the product's `carbon` released. `fossil` is the part of
    that carbon which they count as an emission. `in_use` is what the product's stated use adds to them, or saves.
    """

    steps: list[Expr]
    in_use: Expr
    carbon: Expr | None
    fossil: Expr
    has_origin: bool

    @property
    def delivered(self) -> Expr:
        """The emissions of one unit that arrives, with its use."""
        return self.steps[-1] + self.in_use


@dataclass
class Product:
    """The main product. `units` are the reporting units, LCOP's first. `reported` has each cost in each unit.

    `share` is its part of the plant's costs and emissions, which is below 1 if co-products take a part.
    `sold_share` is the part of the production that earns the price. `cash_costs` are yearly costs, by id, that the
    cash flow has and TCOP has not: the revenue of a co-product, which is negative, and a delivery that the seller pays.
    """

    economics: Economics
    block: InputBlock
    substance: Substance
    production: Line
    units: list[Unit]
    output: Output | None = None
    reported: dict[str, list[Line]] = field(default_factory=dict)
    share: Expr = _WHOLE
    sold_share: Expr = _WHOLE
    cash_costs: dict[str, Line] = field(default_factory=dict)
    legs: list[Leg] = field(default_factory=list)
    footprint: Footprint | None = None
    costs_after_legs: list[Expr] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.block.name

    @property
    def own_unit(self) -> Unit:
        """Money per unit of product, in the unit of the product's rate."""
        return self.substance.labelled(MONEY / (self.production.unit * _YEAR))

    @property
    def sold(self) -> Expr:
        """The yearly amount that earns the product's price."""
        return self.production * self.sold_share

    @property
    def costs(self) -> list[Expr]:
        """The cost of one unit at the gate, which is LCOP, and after each leg."""
        return [self._as_line("lcop", self.unit_cost(self.block.ledger["tcop"])), *self.costs_after_legs]

    @property
    def cost_to_buyer(self) -> Expr:
        """The delivered cost of one unit, or LCOP without a delivery."""
        return self._as_line("delivered_cost", self.costs[-1])

    def _as_line(self, name: str, cost: Expr) -> Expr:
        """Return the line that reports a cost, so that `explain` names it, unless it is in another kind of unit."""
        lines = self.reported.get(name, [])
        return next(
            (line for line in lines if line.fits(self.own_unit) and below(line.unit) == below(self.own_unit)), cost
        )

    @property
    def energy_content(self) -> Expr | None:
        """The energy in one unit of product, or None if it has no heating value."""
        one = constant(1, self.production.unit)
        energy = self.substance.identified().energy(one)
        return None if energy is None else energy / one

    def unit_cost(self, yearly_cost: Expr) -> Expr:
        """Return the product's share of a yearly cost of the plant, per unit of product."""
        return yearly_cost * self.share / self.production

    def capacity(self, unit: Unit | str) -> Expr | None:
        """Return the capacity [1/a] = rate at full load [1/h] × design hours [h/a]."""
        if self.output is not None and "rate" not in self.block:
            return self.substance.convert(self.output.full_load * self.economics.number("design_hours"), unit)
        return self.substance.convert(self.economics.yearly_amount(self.block, "rate", at_design=True), unit)

    def expressed(self, unit_cost: Expr, unit: Unit) -> Expr | None:
        """Convert a cost per unit of product to any unit, currency and year. None if it lacks an lhv or density."""
        converted = self.substance.convert(unit_cost, with_money(unit, None))
        return None if converted is None else self.block.inputs.basis.express(converted, unit)

    def per_product(self, yearly_cost: Expr) -> Expr:
        """Return `unit_cost` in the unit of LCOP."""
        return self.in_first_unit(self.unit_cost(yearly_cost))

    def in_first_unit(self, unit_cost: Expr) -> Expr:
        """Convert a cost per unit of product to the unit of LCOP."""
        converted = self.expressed(unit_cost, self.units[0])
        assert converted is not None
        return converted

    def per_unit(self, cost: Expr, block: InputBlock, key: str) -> Expr:
        """Convert the price or cost at a key to money per unit of product."""
        if (converted := self.substance.convert(cost, self.own_unit)) is None:
            message = f"this is in {cost.unit}, but the product is measured in {self.production.unit}"
            raise block.error(key, "unit", message, "use the product's unit, or add lhv or density to the product")
        return converted

    def report(self, name: str, unit_cost: Expr, label: str, citation: str) -> Line:
        """Add a line in the first reporting unit, and one more line for each other reporting unit."""
        lines = self.reported[name] = []
        for unit in self.units:
            converted = self.expressed(unit_cost, unit)
            assert converted is not None
            suffix = f".{_unit_suffix(unit, self.block.inputs.basis.currency)}" if lines else ""
            lines.append(self.block.ledger.add(name + suffix, converted, None, label, citation))
        return lines[0]


def _unit_suffix(unit: Unit, currency: str) -> str:
    """Return the end of a line's name for a reporting unit. HHV is the only qualifier that it shows."""
    money, _, per = (unit if "HHV" in below(unit) else unqualified(unit)).named(currency).partition("/")
    return ("" if money == currency else f"{money}_") + "per_" + "".join(c if c.isalnum() else "_" for c in per)


def write_product(block: InputBlock, rules: AppliedMethod, economics: Economics, output: Output | None) -> Product:
    """Write the production [1/a] = rate [1/h] × full-load hours [h/a], or the output of the hourly operation.

    Degradation lowers it. It is the divisor of LCOP (Dossow et al. 2024, Eq. 1).
    """
    amount = economics.yearly_amount(block, "rate") if output is None else output.yearly
    production = rules.add("production", degraded(block, amount), None, "Production")
    production.mark(Kind.AMOUNT, higher_is_better=True)
    product = Product(economics, block, read_substance(block), production, [], output)
    product.units = _units_written(product) or _default_units(product)
    return product


def _can_report_in(product: Product, unit: Unit) -> bool:
    one_each = constant(1, MONEY_PER_YEAR) / product.production
    return with_money(unit, None).power_of("money") == 1 and product.expressed(one_each, unit) is not None


def _units_written(product: Product) -> list[Unit]:
    """Return the units of `report_in`. If two would give their lines the same name, the first is kept."""
    inputs, by_suffix = product.block.inputs, dict[str, Unit]()
    for text in product.block.texts("report_in"):
        for piece in text.split(","):
            with inputs.findings.collecting(), located(text.place, "product.report_in"):
                unit = inputs.basis.result_unit(parse_unit(piece))
                if not _can_report_in(product, unit):
                    counted = product.production.unit
                    message = f"the cost of a product measured in {counted} cannot be reported in {piece.strip()}"
                    fix = f"use a unit like {product.own_unit}, or give the product an lhv or density"
                    raise input_error("unit", message, fix, text.place, "product.report_in")
                unit = product.substance.labelled(unit)
                by_suffix.setdefault(_unit_suffix(unit, inputs.basis.currency), unit)
    return list(by_suffix.values())


def _default_units(product: Product) -> list[Unit]:
    """Return the product's own unit, and for a fuel also money per tonne and per MWh."""
    is_fuel = product.substance.basis.lower() in product.block
    further = [parse_unit("money/t"), parse_unit("money/MWh")] if is_fuel else []
    usable = (unit for unit in further if not unit.fits(product.own_unit) and _can_report_in(product, unit))
    return [product.own_unit, *map(product.substance.labelled, usable)]
