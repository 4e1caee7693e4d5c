"""What is read from each plant of a comparison, in the common unit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from cestea_cli.costing.breakdown import EQUIPMENT, PLANT_WIDE, STREAMS
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import located
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.diff.sides import basis_of
from cestea_cli.units.currencies import money_unit
from cestea_cli.units.qualifiers import by_heating_value
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Money, Unit

LCOP, DELIVERED, CARBON = "lcop", "delivered_cost", "carbon_intensity"
DELIVERED_CARBON = "delivered_carbon_intensity"
_AT_THE_GATE = {DELIVERED: LCOP, DELIVERED_CARBON: CARBON}
INTEREST = "economics.interest_rate"
BY_LINK, BY_SECTION, BY_KIND = "link", "section", "kind"
"""The ways to split a cost. The node of a part is named WAY:LABEL."""

_PER_PRODUCT = (
    "production",
    "unit",
    "section",
    "chain",
    "msp_part",
    CARBON,
    DELIVERED_CARBON,
    "carbon_intensity_at_gate",
)
_OWN_SECTIONS = tuple(f"section.{name}" for name in (EQUIPMENT, STREAMS, PLANT_WIDE))


class Traits(NamedTuple):
    """What decides whether plants are comparable. `lines` are the compared lines that the plant has, in any unit."""

    title: str
    basis: Money
    method: tuple[str, str]  # its name, and its content if it is the user's own
    product: str | None
    formula: tuple[tuple[str, float], ...]
    heating_value: str | None
    is_delivered: bool
    emits_on_the_way: bool
    imports: bool  # a supplier delivers to it, so its own gate may be the place of delivery
    has_suppliers: bool
    names_sections: bool
    lines: tuple[str, ...]


def line_of(plant: CostedPlant, name: str) -> Line | None:
    """Return a plant's line. Without a delivery, a delivered figure is that at the gate."""
    return plant.ledger.lines.get(name if name in plant.ledger else _AT_THE_GATE.get(name, name))


def is_per_product(plant: CostedPlant, name: str) -> bool:
    return plant.product is not None and name.partition(".")[0] in (*plant.product.reported, DELIVERED, *_PER_PRODUCT)


@dataclass(frozen=True)
class Measure:
    """The lines to compare, each with its unit if that is known yet. The first one is ranked.

    A plant in the money of `basis` gives its figures in those units. Any other plant gives them in its own money, and
    `money_factor` converts them.
    """

    basis: Money
    units: Mapping[str, Unit | None]

    @property
    def line(self) -> str:
        return next(iter(self.units))

    def converted(self, plant: CostedPlant, name: str, value: Expr) -> Expr | None:
        """Convert a value in the unit of a plant's line to the common unit, or return None if nothing converts it."""
        basis, unit = plant.basis, self.units[name]
        if unit is None:
            return None
        has_same_money = basis_of(plant) == self.basis
        if has_same_money and str(value.unit) == str(unit):
            return value
        own, wanted = basis.to_basis(value), with_money(unit, None)
        if plant.product is not None and is_per_product(plant, name):
            found = plant.product.substance.convert(own, by_heating_value(wanted, ["LHV"]))
        else:
            heating = (by_heating_value(each, ["LHV"]).qualifiers for each in (own.unit, wanted))
            found = own.to(wanted) if own.fits(wanted) and next(heating) == next(heating) else None
        return basis.express(found, unit) if found is not None and has_same_money else found

    def money_factor(self, first: CostedPlant, basis: Money, name: str) -> float:
        """Return the factor on the figures of a plant in this basis, by the first plant's cost index and rates."""
        if basis == self.basis or (unit := self.units[name]) is None:
            return 1.0
        plain = with_money(unit, None)
        with located(first.basis.place, "basis"):
            money = first.basis.to_basis(constant(1, first.basis.resolve_year(money_unit(basis)))).mean
            return float(money ** plain.power_of("money") * first.basis.express(constant(1, plain), unit).mean)

    def __call__(self, plant: CostedPlant) -> tuple[dict[str, Expr], Traits]:
        lines = {name: line for name in self.units if (line := line_of(plant, name)) is not None}
        found = {name: self.converted(plant, name, line) for name, line in lines.items()}
        nodes = {name: node for name, node in found.items() if node is not None}
        for way, label, part in _parts(plant, self.line) if self.line in nodes else ():
            if (node := self.converted(plant, self.line, part)) is not None:
                key = f"{way}:{label}"
                nodes[key] = nodes[key] + node if key in nodes else node
        if INTEREST in plant.ledger:
            nodes[f":{INTEREST}"] = plant.ledger[INTEREST].to("1")
        return nodes, _traits(plant, tuple(lines))


def _parts(plant: CostedPlant, name: str) -> Iterator[tuple[str, str, Expr]]:
    """Yield the parts of a cost per unit of product, in each way of splitting it."""
    ledger, product = plant.ledger, plant.product
    if name == "msp":
        yield from ((BY_KIND, line.label, line) for line in ledger.under("msp_part"))
    if name not in (LCOP, DELIVERED) or product is None:
        return
    yield BY_KIND, "Capital", product.per_product(ledger["depreciation"])
    yield from ((BY_KIND, line.label, product.per_product(line)) for line in ledger.under("variable"))
    yield BY_KIND, "Fixed costs", product.per_product(ledger["fcop"])
    yield from ((BY_SECTION, section.line.label, section.line) for section in plant.sections)
    delivery = ledger[DELIVERED] - ledger[LCOP] if name == DELIVERED and DELIVERED in ledger else None
    if delivery is not None:
        yield from ((way, "Delivery", delivery) for way in (BY_KIND, BY_SECTION))
    left_out = {leg.id or "delivery" for leg in product.legs if delivery is None}
    links = {line.owner: line for line in ledger.under("chain")}
    for owner, line in (links or {"plant": ledger[LCOP]}).items():
        if owner == "plant" or owner not in left_out:
            yield BY_LINK, "Main plant" if owner == "plant" else line.label, line
    if delivery is not None and not links:
        yield BY_LINK, "Delivery", delivery


def _traits(plant: CostedPlant, lines: tuple[str, ...]) -> Traits:
    product, method = plant.product, plant.method
    shares = {} if product is None else product.substance.mass_shares or {}
    return Traits(
        title=plant.name,
        basis=basis_of(plant),
        method=(method.name, "" if method.is_built_in else repr(method.data)),
        product=product.name if product is not None and "name" in product.block else None,
        formula=tuple(sorted(shares.items())),
        heating_value=None if product is None else product.substance.basis,
        is_delivered=DELIVERED in plant.ledger,
        emits_on_the_way=DELIVERED_CARBON in plant.ledger,
        imports=any(DELIVERED in supplier.ledger for supplier in plant.suppliers.values()),
        has_suppliers=bool(plant.suppliers),
        names_sections=any(section.line.name not in _OWN_SECTIONS for section in plant.sections),
        lines=lines,
    )
