"""Converting a line's value to another unit, with the plant's own cost index, exchange rates and heating values."""

from collections.abc import Callable

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import constant
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Unit

_OF_THE_PRODUCT = (
    *("production", "delivered_amount", "unit", "section", "msp_part", "chain", "lcop_by", "chain_emissions"),
    *("carbon_intensity", "carbon_intensity_at_gate", "carbon_intensity_by", "delivered_carbon_intensity"),
)


def converter(plant: CostedPlant, line: str, source: Unit, target: Unit) -> Callable[[float], float]:
    owner = next(each for each in reversed(plant.plants) if line.startswith(each.ledger.prefix))
    name = line.removeprefix(owner.ledger.prefix)
    basis, substance = plant.basis, _substance_of(owner, name)

    def convert(value: float) -> float:
        own = basis.to_basis(constant(value, basis.resolve_year(source)))
        if (converted := substance.convert(own, with_money(target, None))) is None:
            lacks_lhv = _is_per_product(owner, name) and not substance.bridges
            fix = "choose a unit of the same kind" + (", or add lhv or density to the product" if lacks_lhv else "")
            raise BadValueError("unit", f"{line} is in {source}, which does not convert to {target}", fix)
        return basis.express(converted, target).mean

    return convert


def _is_per_product(plant: CostedPlant, line: str) -> bool:
    return plant.product is not None and line.partition(".")[0] in (*plant.product.reported, *_OF_THE_PRODUCT)


def _substance_of(plant: CostedPlant, line: str) -> Substance:
    if plant.product is not None and _is_per_product(plant, line):
        return plant.product.substance
    return next((stream.substance for stream in plant.streams if stream.amount.local_name == line), Substance())
