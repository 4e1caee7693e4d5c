"""The cost of other plants, scaled to this one's capacity."""

from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.costing.screening.step_counts import CAPACITY, PAPER, write_isbl_and_direct
from cestea_cli.diagnostics import BadValueError, located, suggest
from cestea_cli.equations import scaled_cost
from cestea_cli.ledger.expression import Expr, all_of, constant, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import snake
from cestea_cli.plant.library.entries import Entry, library
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.quantity import parse_quantity
from cestea_cli.units.unit import ONE


class ReferencePlant(NamedTuple):
    line: Line
    scope: str
    remark: str
    interval: tuple[Line, Line] | None = None


def known_plant(screening: InputBlock, economics: Economics, capacity: Expr) -> ReferencePlant:
    """Scale a known plant: C = C_known × (S / S_known)^n, with S in t/a (Tsagkari et al. 2016, Eq. 1)."""
    data, known = data_files.entries("screening"), screening.section("known_plant")
    typical = data["default_exponent"]
    if "biorefinery" in screening:
        typical = f"{sum(map(float, data['biorefineries'][screening.text('biorefinery')]['exponent'])) / 2:g}"
    exponent = known.number("exponent", typical)
    ratio = (capacity / economics.yearly_amount(known, "capacity", at_design=True)).to(ONE)
    message = "the known plant is more than ten times larger or smaller"
    known.check(all_of(ratio <= 10, ratio >= 0.1), None, "extrapolated", message, "find one nearer in size", "warning")
    citation = "; ".join(filter(None, (known.text("citation", ""), f"{PAPER}, Eq. 1 and Table 2")))
    cost = scaled_cost(known.number("cost"), ratio, exponent)
    direct = write_isbl_and_direct(screening.ledger, "power_law", "scaling a known plant", cost, True, citation)[1]
    direct.label = "Known plant, scaled"
    return ReferencePlant(direct, "direct", f"exponent {exponent.mean:g}")


def median_plant(inputs: Inputs, capacity: Expr, kind: str) -> ReferencePlant:
    """Scale the median specific cost c of commercial plants: C = c × S (Tsagkari et al. 2016, section 3.2)."""
    data = data_files.entries("screening")
    about = data["biorefineries"][kind]

    def write(key: str, suffix: str, remark: str) -> Line:
        cost = inputs.literal_to_basis(quantity(f"{about[key]} {data['median_unit']}")) * capacity
        label = f"Median commercial plant, {kind.replace('_', ' ')}{remark}"
        return inputs.ledger.add(f"screening.median{suffix}", cost, MONEY, label, f"{PAPER}, section 3.2")

    median, interval = write("median", "", ""), (write("low", ".low", ", low"), write("high", ".high", ", high"))
    return ReferencePlant(median, "direct", "per tonne" + (f", from {about['at']}" if "at" in about else ""), interval)


def library_plants(screening: InputBlock, economics: Economics, product: Product | None) -> list[ReferencePlant]:
    """Scale the library rows that `compare` names, or else the whole plants that make the same product."""
    entries = library("equipment")
    outputs = [screening.ledger.lines.get(CAPACITY), *(map(product.capacity, ("MWh/a", "Nm3/a")) if product else ())]
    yearly = [amount for amount in outputs if amount is not None]
    if "compare" not in screening:
        wanted = f"{snake(product.name)}_output" if product else ""
        plants = [entry for entry in entries.values() if entry.subject.startswith("plant_")]
        found = (_scaled(entry, economics, yearly) for entry in plants if snake(entry.fields["measure"]) == wanted)
        return [plant for plant in found if plant is not None]
    compared = []
    for name in screening.texts("compare"):
        with located(name.place, "screening.compare"):
            if name not in entries:
                raise BadValueError("library", f"the library has no '{name}'", suggest(name, entries))
            measure = entries[name].fields["measure"]
            is_by_product = measure.endswith(("output", "product", "capacity"))
            if not is_by_product or not (scaled := _scaled(entries[name], economics, yearly)):
                fix = "choose a row that is sized by its product, and give the product a rate and an lhv"
                raise BadValueError("unit", f"'{name}' is sized by {measure}, which the product does not give", fix)
        compared.append(scaled)
    return compared


def _scaled(entry: Entry, economics: Economics, yearly: list[Expr]) -> ReferencePlant | None:
    """Scale a library row by its power law or its specific cost. Return None if no output fits the row's unit."""
    basis, fields = economics.inputs.basis, entry.fields
    number, unit = parse_quantity(fields.get("reference_cost") or fields["specific_cost"])
    index = quantity(fields["cost_index"]) if "cost_index" in fields else None
    cost = basis.to_basis(constant(number, basis.resolve_year(unit)), index)
    has_size = "reference_scale" in fields
    size = quantity(fields["reference_scale"]) if has_size else constant(1, cost.unit.denominator())
    sizes = (economics.on_design_basis(amount, size.unit) for amount in yearly)
    if (own := next((found for found in sizes if found is not None), None)) is None:
        return None
    ratio, exponent = (own / size).to(ONE), fields.get("scaling_factor", "1")
    scaled = scaled_cost(cost, ratio, quantity(exponent)) if has_size else cost * own
    label = f"{entry.id} ({entry.subject.removeprefix('plant_').replace('_', ' ')})"
    line = economics.ledger.add(f"screening.library.{entry.id}", scaled, MONEY, label, entry.cited)
    remark = f"{ratio.mean:.2g} × its size, exponent {exponent}" if has_size else "specific cost"
    return ReferencePlant(line, fields.get("scope", "unknown"), remark)
