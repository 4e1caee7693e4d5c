"""Catalysts: the mass of the fill, and the yearly cost of replacing it."""

from cestea_cli import equations
from cestea_cli.costing.economics import Economics
from cestea_cli.costing.opex.fixed_costs import add_yearly_cost
from cestea_cli.costing.opex.prices import read_price
from cestea_cli.costing.reference_formulas import model_result
from cestea_cli.ledger.expression import Expr, ceil
from cestea_cli.ledger.lines import Kind, Line
from cestea_cli.plant.library.entries import named_entry, with_entry_defaults
from cestea_cli.plant.over_time.trends import escalated
from cestea_cli.plant.values.input_block import InputBlock


def write_catalyst(economics: Economics, written: InputBlock) -> Line:
    """Write the mass of a catalyst's fill and its yearly cost."""
    catalyst = written
    if "library" in written:
        replaced_keys = ("makeup", "renewal") if "makeup" in written or "renewal" in written else ()
        catalyst = with_entry_defaults(written, named_entry(written, "library", "catalyst"), replaced_keys)
    catalyst.one_of("mass", "gas_flow", "feed", "output", "bed_volume")

    def productivity_by_mass() -> Expr:
        productivity = catalyst.number("productivity")
        return productivity if productivity.fits("1/h") else productivity / catalyst.number("density")

    given = {"productivity_by_mass": productivity_by_mass}
    mass: Expr = model_result("catalyst_fill", catalyst, f"catalyst.{catalyst.id}", given)
    if "multiple" in catalyst:
        mass = mass * catalyst.number("multiple")
    price = escalated(catalyst, read_price(catalyst))
    if not price.fits("money/kg"):
        raise catalyst.error("price", "unit", f"a catalyst is priced by mass, not in {price.unit}", "give it like ¤/kg")
    if catalyst.one_of("makeup", "renewal") == "renewal":
        lifetime = economics.number("lifetime")
        replaced = ceil(lifetime / catalyst.number("renewal")) / lifetime
        equation = "Huang et al. 2023, supplement, Eq. S53, per year of the lifetime"
    else:
        replaced, equation = catalyst.number("makeup"), "Dossow et al. 2024, section 2.3.1"
        if replaced.fits("1/d"):
            replaced = replaced * economics.full_load_hours(catalyst).to("d/a")
    citation = "; ".join(filter(None, (catalyst.text("citation", ""), equation)))
    cost = equations.catalyst_cost(mass, replaced, price)
    line = add_yearly_cost(catalyst, f"variable.{catalyst.id}", cost, catalyst.name, citation)
    return line.mark(Kind.VARIABLE_COST, catalyst.id)
