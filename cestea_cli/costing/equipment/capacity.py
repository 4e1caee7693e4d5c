"""Converting an item's scale to the capacity that its technology's specific costs refer to."""

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.equipment.scaling import ZERO_OR_MORE, depends_on
from cestea_cli.costing.substance import Substance
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import Expr, quantity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.library.technologies import MeasuredFlow, Technology
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Resolver
from cestea_cli.units.qualifiers import above, unqualified
from cestea_cli.units.quantity import parse_unit


def write_capacity(item: InputBlock, technology: Technology, economics: Economics, figure: Resolver) -> Line:
    basis, line = technology.flows[0], f"technology.{item.id}.capacity"
    if line in item.ledger:
        return item.ledger[line]
    if "scale" not in item:
        fix = f"add the {basis.measure}, like scale: 100 {basis.unit}"
        raise item.error(None, "missing", "'scale' is missing", fix)
    capacity = as_capacity(item, "scale", technology, economics, figure)
    return item.ledger.add(line, capacity, basis.unit, basis.measure[0].upper() + basis.measure[1:])


def as_capacity(item: InputBlock, key: str, technology: Technology, economics: Economics, figure: Resolver) -> Expr:
    """Convert a size to a capacity. It measures the flow that `measure` or its unit names, or the first that fits."""
    size = item.number(key, field=ZERO_OR_MORE) if key == "scale" else item.number(key)
    candidates = _candidates(item, technology, size)
    for flow in candidates:
        if (amount := as_flow(size, flow, economics)) is not None:
            is_named = "measure" in item or (above(size.unit) and len(candidates) == 1)
            if key == "scale" and not is_named:
                _record_measure(item, flow, size)
            return item.inputs.formula(flow.capacity, lambda name: amount if name == "scale" else figure(name))
    raise _unit_error(item, key, technology, size)


def _candidates(item: InputBlock, technology: Technology, scale: Expr) -> list[MeasuredFlow]:
    flows, qualifiers = technology.flows, set(above(scale.unit))
    if "measure" in item:
        stated = item.text("measure")
        flows = tuple(flow for flow in flows if canonical(flow.measure) == canonical(stated))
        if not flows:
            message = f"{technology.id} cannot be sized by '{stated}'"
            raise item.error("measure", "measure", message, f"give its {_choices(technology)}")
    if qualifiers or "measure" in item:
        return [flow for flow in flows if qualifiers <= set(flow.carrier["qualifiers"])]
    rated = [flow for flow in flows if flow.rates_profiles]
    if rated and depends_on(item.ledger, scale, "operation.generators."):
        return rated
    if scale.fits("MWh/a"):  # It may be what an electrolyzer takes, or what it makes.
        return [flows[0]]
    return [flows[0], *(flow for flow in flows if flow.implied)]


def as_flow(scale: Expr, flow: MeasuredFlow, economics: Economics) -> Expr | None:
    """Convert the scale to the flow's unit, using its heating value, its molar mass and the design hours."""
    carrier = flow.carrier
    is_by_hhv, scale = "HHV" in above(scale.unit), scale.relabel(unqualified(scale.unit))
    if is_by_hhv:
        scale = scale * (quantity(carrier["lhv"]) / quantity(carrier["hhv"]))
    substance = Substance([quantity(carrier[key]) for key in ("lhv", "molar_mass") if key in carrier])
    # A wind or solar farm does not run the plant's design hours, so a yearly amount of electricity gives no capacity.
    is_yearly = scale.unit.power_of("year") == -1 and "el" not in carrier["qualifiers"]
    if (amount := substance.convert(scale, flow.unit)) is not None or not is_yearly:
        return amount
    hourly = economics.on_design_basis(scale, scale.unit / parse_unit("h/a"))
    return None if hourly is None or not hourly.unit.power_of("time") else substance.convert(hourly, flow.unit)


def _record_measure(item: InputBlock, flow: MeasuredFlow, scale: Expr) -> None:
    if flow.mistaken_for and scale.fits(flow.unit):
        message = f"a scale in {scale.unit} may be the {flow.measure} or {flow.mistaken_for}"
        fix = f"give the {flow.measure} in t/h, or add measure: {flow.measure} if this is its heating value"
        raise item.error("scale", "measure", message, fix)
    item.inputs.assumed[item.path_of("measure")] = flow.measure


def _choices(technology: Technology) -> str:
    return ", or its ".join(technology.ways_to_size)


def _unit_error(item: InputBlock, key: str, technology: Technology, scale: Expr) -> InputError:
    what = f"the {item.text('measure')}" if "measure" in item else "a value"
    unit = f"in {scale.unit}" if scale.unit.symbols else "with no unit"
    message = f"{technology.id} cannot be sized by {what} {unit}"
    return item.error(key, "unit", message, f"give its {_choices(technology)}")
