"""Screening: capital estimates from the number of process steps, and from the scaled cost of reference plants."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import BadValueError, InputError, located, suggest
from cestea_cli.equations import scaled_cost
from cestea_cli.ledger.expression import Expr, absolute, all_of, constant, quantity, total
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import snake
from cestea_cli.plant.library.entries import Entry, library
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE

PAPER = "Tsagkari et al. 2016"
CAPACITY = "screening.yearly_capacity"


@dataclass
class Estimate:
    """One correlation: its lines, or the keys that it still needs."""

    id: str
    about: dict[str, Any]
    needs: list[str]
    isbl: Line | None = None
    direct: Line | None = None
    in_range: bool = True

    @property
    def is_sound(self) -> bool:
        return self.in_range and self.about["checked"] != "doubtful"


def write_estimate(screening: InputBlock, economics: Economics, name: str, about: dict[str, Any]) -> Estimate:
    """Write one correlation's estimate of the ISBL cost (Tsagkari et al. 2016, Eqs. 3 to 15).

    The formula gives an amount in its own currency and year. That is converted to dollars and escalated by the CEPCI.
    """
    if needs := _needs(screening, about):
        return Estimate(name, about, needs)
    inputs, resolve = screening.inputs, partial(_resolve, screening, economics)
    money = about["money"] + (f"_{screening.year(about['year'])}" if "year" in about else "")
    number = inputs.formula(about["formula"], resolve).to(ONE)
    cost = inputs.basis.to_basis_via_dollars(number.relabel(parse_unit(money)))
    citation = f"{PAPER}, {about['equation']} [{about['checked']}]"
    is_direct = about.get("gives") == "direct"
    isbl, direct = write_isbl_and_direct(inputs.ledger, name, about["label"], cost, is_direct, citation)
    isbl.may_be_undefined = direct.may_be_undefined = True
    message = f"{about['label']} gives no cost for these inputs"
    screening.check(isbl > 0, None, "screening-range", message, "it needs a temperature above 0 degC", "warning")
    holds = inputs.formula(about.get("holds", "= 1"), resolve)
    message = f"the capacity is outside {about['label']}'s range ({about['range']})"
    screening.check(holds, None, "screening-range", message, "give more weight to the other estimates", "warning")
    return Estimate(name, about, [], isbl, direct, bool(holds.mean))


def write_isbl_and_direct(
    ledger: Ledger, name: str, label: str, cost: Expr, is_direct: bool, citation: str
) -> tuple[Line, Line]:
    """Write the ISBL cost and the direct capital, which is a fixed multiple of it. `cost` is one of the two."""
    ratio = quantity(data_files.entries("screening")["direct_over_isbl"])
    isbl = ledger.add(f"screening.{name}", cost / ratio if is_direct else cost, MONEY, f"ISBL by {label}", citation)
    direct = cost if is_direct else isbl * ratio
    return isbl, ledger.add(f"screening.{name}.direct", direct, MONEY, f"Direct capital by {label}", citation)


def estimate_for(source: InputBlock, screening: InputBlock, with_offsites: bool) -> Line:
    """Return the estimate that an item names as its cost."""
    name, correlations = snake(source.text("screening")), data_files.entries("screening")["correlations"]
    known = [*correlations, "power_law"]
    if name not in known:
        raise source.error("screening", "library", f"there is no screening estimate '{name}'", suggest(name, known))
    if f"screening.{name}" not in source.ledger:
        if source.inputs.findings.failed:
            raise InputError
        needs = _needs(screening, correlations[name]) if name != "power_law" else ["known_plant"]
        raise source.error("screening", "missing", f"'{name}' needs {', '.join(needs)}", "add them under screening")
    if correlations.get(name, {}).get("checked") == "doubtful":
        source.warn("screening", "doubtful", f"the equation of '{name}' is doubtful in our source", "prefer petley")
    return source.ledger[f"screening.{name}.direct" if with_offsites else f"screening.{name}"]


def _needs(screening: InputBlock, about: dict[str, Any]) -> list[str]:
    names = [name for name in (*names_in(about["formula"]), about.get("year")) if name and "." not in name]
    implied = ("capacity", "throughput") if "capacity" in screening or CAPACITY in screening.ledger else ()
    return list(dict.fromkeys(name for name in names if not screening.offers(name) and name not in implied))


def _resolve(screening: InputBlock, economics: Economics, name: str) -> Expr:
    if name == "throughput" and name in screening:
        return economics.yearly_amount(screening, name, at_design=True)
    if name in ("capacity", "throughput") and CAPACITY in screening.ledger:
        return screening.ledger[CAPACITY]
    if name in _SUMS:
        return _SUMS[name](screening, name)
    return screening.resolve(name) if "." in name else screening.number(name)


def _taylor_costliness(screening: InputBlock, key: str) -> Expr:
    """Return the costliness index, Σ base^score over the process steps (Taylor, in Tsagkari et al. 2016, Eq. 5)."""
    base = quantity(data_files.entries("screening")["correlations"]["taylor"]["score_base"])
    return total(base**score for score in screening.numbers(key))


def _klumpar_weight(screening: InputBlock, key: str) -> Expr:
    """Return the exponent, Σ share × constant over the kinds of module (Klumpar, in Tsagkari et al. 2016, Eq. 12)."""
    modules = screening.section(key).each(lambda module: (module.number("share"), module.number("constant")))
    is_whole = absolute(total(share for share, _ in modules) - 1) < 0.01
    screening.check(is_whole, key, "range", "the shares do not add up to 100 %", "list every kind of module")
    return total((share * weight for share, weight in modules), ONE)


_SUMS = {"taylor_scores": _taylor_costliness, "klumpar_modules": _klumpar_weight}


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


@dataclass
class ScreeningEstimates:
    estimates: dict[str, Estimate] = field(default_factory=dict)
    reference_plants: list[ReferencePlant] = field(default_factory=list)
    accuracy: dict[str, str] | None = None


def write_screening(block: InputBlock, economics: Economics, product: Product | None) -> ScreeningEstimates:
    screening, data = ScreeningEstimates(), data_files.entries("screening")
    capacity = product.capacity("t/a") if product else None
    if "capacity" in block:
        capacity = economics.yearly_amount(block, "capacity", at_design=True)
    if capacity is not None:
        capacity = block.ledger.add(CAPACITY, capacity, "t/a", "Capacity")
    for name, about in data["correlations"].items():
        with block.inputs.findings.collecting(), located(block.place, block.path):
            screening.estimates[name] = write_estimate(block, economics, name, about)
    if capacity is not None and "known_plant" in block:
        screening.reference_plants.append(known_plant(block, economics, capacity))
    if capacity is not None and "biorefinery" in block:
        screening.reference_plants.append(median_plant(block.inputs, capacity, block.text("biorefinery")))
    screening.reference_plants += library_plants(block, economics, product)
    if "trl" in block:
        trl = block.number("trl").mean
        screening.accuracy = next(row for row in data["classes"] if trl <= int(row["up_to_trl"]))
    for key in ("hot_steps", "pressurized_steps"):
        if key in block and "steps" in block:
            holds = block.number(key) <= block.number("steps")
            block.check(holds, key, "range", "this is more than the total number of steps", "lower it")
    # The correlations that use these keys report their missing inputs, so the keys get no warning as unused.
    block.inputs.used.update(("screening.taylor_scores", "screening.klumpar_modules"))
    return screening
