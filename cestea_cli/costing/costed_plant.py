"""A costed plant: its ledger, the parts that its lines belong to, and the conversion of a line to another unit."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from cestea_cli.costing.breakdown import PlantSection
from cestea_cli.costing.checks.expectations import Expectation
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.opex.streams import Stream
from cestea_cli.costing.product import Product
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import BadValueError, Diagnostic, Severity
from cestea_cli.ledger.expression import constant
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.over_time.timeline import Timeline, timeline_of
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.values.basis import Basis, PlantScope
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Unit

if TYPE_CHECKING:
    from cestea_cli.costing.cash_flow.schedule import Schedule
    from cestea_cli.costing.emissions.inventory import Emissions
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation
    from cestea_cli.costing.screening import ScreeningEstimates
    from cestea_cli.plant.profiles.profile import Profile


@dataclass
class CostedPlant:
    document: Document
    root: InputBlock
    method: Method
    economics: Economics
    case: Line
    product: Product | None = None
    items: list[Item] = field(default_factory=list)
    streams: list[Stream] = field(default_factory=list)
    sections: list[PlantSection] = field(default_factory=list)
    operation: "HourlyOperation | None" = None
    schedule: "Schedule | None" = None
    emissions: "Emissions | None" = None
    screening: "ScreeningEstimates | None" = None
    expectations: list[Expectation] = field(default_factory=list)
    suppliers: dict[str, "CostedPlant"] = field(default_factory=dict)
    """By id, each after those that it buys from. Only the main plant has any."""

    @property
    def plants(self) -> list["CostedPlant"]:
        """This plant and its suppliers. Each one's `ledger.prefix` leads its paths and line names."""
        return [self, *self.suppliers.values()]

    @property
    def ledger(self) -> Ledger:
        return self.root.ledger

    @property
    def inputs(self) -> Inputs:
        return self.root.inputs

    @property
    def basis(self) -> Basis:
        return self.inputs.basis

    def scope(self, prefix: str, shares_basis: bool = False) -> PlantScope:
        """Return the place in this plant's ledger where another plant can be written."""
        return PlantScope(self.ledger.scope(prefix), self.basis, shares_basis)

    @property
    def timeline(self) -> Timeline:
        return timeline_of(self.root)

    @property
    def name(self) -> str:
        return self.root.text("name", "") or Path(self.document.file).stem

    @property
    def product_name(self) -> str | None:
        return None if self.product is None else self.product.name

    @property
    def composite_curves(self) -> dict[str, dict[str, list[tuple[float, float]]]]:
        """The composite curves of each item that is a heat-exchanger network."""
        sized = ((item.block.id, item.sources[0].context.sizing) for item in self.items)
        return {name: sizing.curves() for name, sizing in sized if sizing is not None and sizing.curves is not None}

    @property
    def profiles(self) -> dict[str, "Profile"]:
        """The hourly profiles, by the path of their key."""
        hourly = ((plant.ledger.prefix, plant.operation) for plant in self.plants if plant.operation)
        return {prefix + each.block.path: each for prefix, operation in hourly for each in operation.profiles}

    @property
    def files(self) -> tuple[Path, ...]:
        downloads = (profile.origin.file for profile in self.profiles.values())
        methods = (file for plant in self.plants for file in plant.method.files)
        return (*self.document.files, *methods, *filter(None, downloads))

    @property
    def headline(self) -> str:
        """The line that a command reports when it is not told which."""
        known = (name for name in ("lcop", "tci") if name in self.ledger)
        return next(known, next((line.name for line in self.ledger.under("screening")[1:]), "tci"))

    def findings(self, severity: Severity) -> list[Diagnostic]:
        return self.inputs.findings.of(severity)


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
