"""Costing by a correlation."""

from cestea_cli.costing.equipment.materials import material_key, material_owner
from cestea_cli.costing.equipment.scaling import Quote, SourceContext
from cestea_cli.costing.reference_formulas import write_checks
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.ledger.expression import Expr, constant, maximum, quantity, where
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Bounds
from cestea_cli.ledger.operations import ROUNDING_SLACK
from cestea_cli.plant.library.correlations import Correlation, all_correlations, family, material_name, snake
from cestea_cli.plant.reading.nodes import Damaged, to_plain
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE


def by_correlation(context: SourceContext, module_factors: bool) -> Quote:
    """Cost an item by a correlation: C = C_base(S) × F_design × F_pressure × F_material.

    With `module_factors` the method installs each item by its own factor. Turton's bare-module factor includes
    material and pressure. Seider's bare-module cost is C_BM = C_base × (F_BM + F − 1), with F the product of the three.
    """
    correlation = _find(context)
    reader = _Reader(context, correlation)
    context.measures = (correlation["measure"],) if "measure" in correlation else ()
    citation = correlation["citation"] + (f" [{correlation['checked']}]" if "checked" in correlation else "")
    reader.write_size()
    base, material = reader.materials(citation)
    if "materials" in correlation and "material_factor" in names_in(correlation["cost"]):
        reader.values["material_factor"], material = base if material is None else material, None
    design = reader.design_factor(citation)
    quote = Quote(reader.cost() * design, citation, correlation.get("scope"), correlation.get("kind"))
    quote.has_own_materials = "materials" in correlation
    pressure = reader.pressure_factor(citation)
    installation = None
    if module_factors and "module_factor" in correlation:
        quote.base_installation_factor = reader.module_factor(base, constant(1))
        installation = reader.module_factor(base if material is None else material, pressure)
    else:
        quote.cost = quote.cost * pressure
        quote.material_factor = None if material is None else material / base
    if module_factors and "bare_module_factor" in correlation and installation is None:
        bare = quantity(correlation["bare_module_factor"])
        factors = design * pressure * (1 if quote.material_factor is None else quote.material_factor)
        installation, quote.base_installation_factor = (bare + factors - 1) / factors, bare / (design * pressure)
    if installation is not None:
        name = f"{context.name}.module_factor"
        quote.installation_factor = context.ledger.add(name, installation, ONE, "Bare-module factor", citation)
    return quote


def _find(context: SourceContext) -> Correlation:
    written, own = context.source.text("correlation"), context.item.inputs.correlations
    if written in own:
        if isinstance(own[written], Damaged) or context.item.inputs.structure_failed:
            raise InputError
        found: Correlation = to_plain(own[written])
        return found
    name = ".".join(map(snake, written.split(".")))
    if name not in family(name.partition(".")[0]):
        fix = suggest(name, [*all_correlations(), *own], "`cestea library correlation` lists them")
        raise context.source.error("correlation", "library", f"there is no correlation '{written}'", fix)
    return family(name.partition(".")[0])[name]


def _plain(choice: str) -> str:
    return snake(choice).replace("_", "")


class _Reader:
    def __init__(self, context: SourceContext, correlation: Correlation) -> None:
        self.context, self.correlation, self.inputs = context, correlation, context.item.inputs
        self.conditions = correlation.get("conditions", {})
        self.values = {"count": context.count}
        for key in ("conditions", "options"):
            own, known = context.source.section(key), correlation.get(key, {})
            for name in [name for name in own.node if name not in known]:
                fix = suggest(name, known) or "it takes none; remove it"
                raise own.error(name, "unknown-key", f"this correlation has no {key[:-1]} '{name}'", fix)

    def resolve(self, name: str) -> Expr:
        if name in self.values:
            return self.values[name]
        if name not in self.conditions:
            return self.context.item.resolve(name)
        about, sizing = self.conditions[name], self.context.sizing
        block = self._block_with("conditions", name)
        if name not in block and sizing is not None and sizing.offers(name):
            return sizing.value(name)
        if name not in block and "default" not in about:
            fix = f"add it like conditions: {{{name}: 2 {about['unit']}}}".replace(" 1}", "}")
            raise self.context.source.error("correlation", "missing", f"this correlation needs the {name}", fix)
        return block.number(name, about.get("default"), field=Field((about["unit"],), Bounds(0)))

    def is_given(self, name: str) -> bool:
        sizing = self.context.sizing
        return name in self._block_with("conditions", name) or bool(sizing and sizing.offers(name))

    def _block_with(self, key: str, name: str) -> InputBlock:
        blocks = [owner.section(key) for owner in (self.context.source, self.context.item)]
        return next((block for block in blocks if name in block), blocks[0])

    def write_size(self) -> None:
        """Write the size of one unit: the scale divided by the number of units, but at least the lower limit."""
        context, correlation, ledger = self.context, self.correlation, self.inputs.ledger
        unit = parse_unit(correlation["unit"])
        low, high = (
            constant(parse_quantity(correlation[end]).number, unit) if end in correlation else None
            for end in ("min", "max")
        )
        is_parallel = correlation.get("parallel") != "false"
        size = train = context.split(context.scale_in(unit, "the correlation"), high if is_parallel else None)
        if high is not None and not is_parallel:
            message = f"the size is above the correlation's range, which ends at {ledger.show(high)}"
            fix = "give the size of one unit, and their number as count"
            context.source.check(train <= high * (1 + ROUNDING_SLACK), None, "above-range", message, fix)
        if low is not None:
            size = maximum(train, low)
            message = f"the size is below the correlation's range, and is costed as {ledger.show(low)}"
            fix = "check the scale, or use a source for smaller equipment"
            holds = context.if_built(train >= low * (1 - ROUNDING_SLACK))
            context.source.check(holds, None, "below-range", message, fix, "warning", lambda: ledger.show(train))
        self.values["size"] = ledger.add(f"{context.name}.size", size, unit, "Size of one unit").relabel(ONE)

    def cost(self) -> Expr:
        context, correlation, money = self.context, self.correlation, parse_unit(self.correlation["money"])
        if money.money is None or money.money.year is None:
            message = "the correlation's money needs a currency and year"
            raise BadValueError("cost-year", message, "write it like USD_2010")
        number = self.inputs.formula(correlation["cost"], self.resolve).to(ONE)
        one = number.relabel(self.inputs.basis.resolve_year(money))
        message = "the correlation gives no positive cost here"
        context.source.check(context.if_built(one > 0), None, "range", message, "use another source")
        if context.is_built is not None:
            one = where(context.is_built, one, 0)
        index = context.optional("cost_index")
        if index is None and "cost_index" in correlation:
            index = quantity(correlation["cost_index"])
        return context.all_trains(self.inputs.basis.to_basis(one, index))

    def materials(self, citation: str) -> tuple[Expr, Expr | None]:
        """Return the factor of the base material, and that of the item's material if it names one."""
        table = self.correlation.get("materials")
        if not table:
            return constant(1), None
        base = self._factor(next(iter(table.values())))
        if (found := material_owner(self.context)) is None:
            return base, None
        owner, key = found
        if key == "material":
            name = material_key(owner, table)
            line, label = f"{self.context.name}.material_factor", f"Factor of {material_name(name)}"
            return base, self.inputs.ledger.add(line, self._factor(table[name]), None, label, citation)
        return base, base * owner.number(key)

    def _factor(self, text: str) -> Expr:
        return self.inputs.formula(text, self.resolve) if text.startswith("=") else quantity(text).to(ONE)

    def design_factor(self, citation: str) -> Expr:
        """Return the product of the factors of the chosen options."""
        product = constant(1)
        for name, factors in self.correlation.get("options", {}).items():
            block = self._block_with("options", name)
            written = block.keyword(name, next(iter(factors)))
            if (chosen := next((choice for choice in factors if _plain(choice) == _plain(written)), None)) is None:
                message = f"this correlation has no {name.replace('_', ' ')} '{written}'"
                raise block.error(name, "value", message, f"choose from {'; '.join(factors)}")
            line, label = f"{self.context.name}.{name}_factor", f"Factor of {name.replace('_', ' ')} {chosen}"
            product = product * self.inputs.ledger.add(line, self._factor(factors[chosen]), ONE, label, citation)
        return product

    def pressure_factor(self, citation: str) -> Expr:
        pressures = [name for name in self.conditions if "pressure" in name]
        if pressures and not any(map(self.is_given, pressures)):
            self.inputs.assumed[f"{self.context.source.path}.conditions.{pressures[0]}"] = "no surcharge for pressure"
            return constant(1)
        write_checks(self.correlation.get("checks", []), self.context.source, self.resolve)
        if "pressure_factor" not in self.correlation:
            return constant(1)
        factor = self.inputs.formula(self.correlation["pressure_factor"], self.resolve)
        return self.inputs.ledger.add(f"{self.context.name}.pressure_factor", factor, ONE, "Pressure factor", citation)

    def module_factor(self, material: Expr, pressure: Expr) -> Expr:
        self.values |= {"material_factor": material, "pressure_factor": pressure}
        return self.inputs.formula(self.correlation["module_factor"], self.resolve)
