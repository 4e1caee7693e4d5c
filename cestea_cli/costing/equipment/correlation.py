"""Costing by a correlation."""

from cestea_cli.costing.equipment.materials import material_owner, tabulated_factor
from cestea_cli.costing.equipment.quote import Quote
from cestea_cli.costing.equipment.trains import Subject
from cestea_cli.costing.models import write_checks
from cestea_cli.diagnostics import BadValueError, InputError, suggest
from cestea_cli.ledger.expression import Expr, constant, maximum, quantity, where
from cestea_cli.ledger.lines import Bounds
from cestea_cli.plant.library.correlations import Correlation, all_correlations, family, snake
from cestea_cli.plant.reading.nodes import Damaged, to_plain
from cestea_cli.plant.values.fields import Field
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE


def by_correlation(subject: Subject, module_factors: bool) -> Quote:
    """With `module_factors`, material and pressure go into the installation factor, as Turton has it."""
    correlation = _find(subject)
    reader = _Reader(subject, correlation)
    subject.measures = (correlation["measure"],) if "measure" in correlation else ()
    citation = correlation["citation"] + (f" [{correlation['checked']}]" if "checked" in correlation else "")
    quote = Quote(reader.cost(), citation, correlation.get("scope"), correlation.get("kind"))
    quote.has_own_materials = "materials" in correlation
    base, material = reader.materials(citation)
    pressure = reader.pressure_factor(citation)
    if module_factors and "module_factor" in correlation:
        quote.base_installation_factor = reader.module_factor(base, constant(1))
        actual = reader.module_factor(base if material is None else material, pressure)
        name = f"{subject.name}.module_factor"
        quote.installation_factor = subject.ledger.add(name, actual, ONE, "Bare-module factor", citation)
    else:
        quote.cost = quote.cost * pressure
        quote.material_factor = None if material is None else material / base
    return quote


def _find(subject: Subject) -> Correlation:
    written, own = subject.source.text("correlation"), subject.item.inputs.correlations
    if written in own:
        if isinstance(own[written], Damaged) or subject.item.inputs.structure_failed:
            raise InputError
        found: Correlation = to_plain(own[written])
        return found
    name = ".".join(map(snake, written.split(".")))
    if name not in family(name.partition(".")[0]):
        fix = suggest(name, [*all_correlations(), *own], "`cestea library correlation` lists them")
        raise subject.source.error("correlation", "library", f"there is no correlation '{written}'", fix)
    return family(name.partition(".")[0])[name]


class _Reader:
    def __init__(self, subject: Subject, correlation: Correlation) -> None:
        self.subject, self.correlation, self.inputs = subject, correlation, subject.item.inputs
        self.conditions = correlation.get("conditions", {})
        self.values = {"count": subject.count}
        own = subject.source.section("conditions")
        for name in [name for name in own.node if name not in self.conditions]:
            fix = suggest(name, self.conditions) or "it takes none; remove it"
            raise own.error(name, "unknown-key", f"this correlation has no condition '{name}'", fix)

    def resolve(self, name: str) -> Expr:
        if name in self.values:
            return self.values[name]
        if name not in self.conditions:
            return self.subject.item.resolve(name)
        about, sizing = self.conditions[name], self.subject.sizing
        sections = [owner.section("conditions") for owner in (self.subject.source, self.subject.item)]
        section = next((section for section in sections if name in section), sections[0])
        if name not in section and sizing is not None and sizing.offers(name):
            return sizing.value(name)
        if name not in section and "default" not in about:
            fix = f"add it like conditions: {{{name}: 2 {about['unit']}}}".replace(" 1}", "}")
            raise self.subject.source.error("correlation", "missing", f"this correlation needs the {name}", fix)
        return section.number(name, about.get("default"), field=Field((about["unit"],), Bounds(0)))

    def is_given(self, name: str) -> bool:
        owners, sizing = (self.subject.source, self.subject.item), self.subject.sizing
        return any(name in owner.section("conditions") for owner in owners) or bool(sizing and sizing.offers(name))

    def cost(self) -> Expr:
        subject, correlation, ledger = self.subject, self.correlation, self.inputs.ledger
        unit, money = parse_unit(correlation["unit"]), parse_unit(correlation["money"])
        if money.money is None or money.money.year is None:
            raise BadValueError(
                "cost-year", "the correlation's money needs a currency and year", "write it like USD_2010"
            )
        low, high = (
            constant(parse_quantity(correlation[end]).number, unit) if end in correlation else None
            for end in ("min", "max")
        )
        size = train = subject.split(subject.scale_in(unit, "the correlation"), high)
        if low is not None:
            size = maximum(train, low)
            message = f"the size is below the correlation's range, and is costed as {ledger.show(low)}"
            fix = "check the scale, or use a source for smaller equipment"
            holds = subject.if_built(train >= low * (1 - 1e-9))
            subject.source.check(holds, None, "below-range", message, fix, "warning", lambda: ledger.show(train))
        self.values["size"] = ledger.add(f"{subject.name}.size", size, unit, "Size of one unit").relabel(ONE)
        one = self.inputs.formula(correlation["cost"], self.resolve).to(ONE).relabel(self.inputs.basis.settle(money))
        message = "the correlation gives no positive cost here"
        subject.source.check(subject.if_built(one > 0), None, "range", message, "use another source")
        if subject.is_built is not None:
            one = where(subject.is_built, one, 0)
        index = subject.optional("cost_index")
        if index is None and "cost_index" in correlation:
            index = quantity(correlation["cost_index"])
        return subject.all_trains(self.inputs.basis.adopt(one, index))

    def materials(self, citation: str) -> tuple[Expr, Expr | None]:
        """The factor of the base material, and of the item's if it names one."""
        table = self.correlation.get("materials")
        if not table:
            return constant(1), None
        base = quantity(next(iter(table.values())))
        if (found := material_owner(self.subject)) is None:
            return base, None
        owner, key = found
        if key == "material":
            return base, tabulated_factor(self.subject, owner, table, citation)
        return base, base * owner.number(key)

    def pressure_factor(self, citation: str) -> Expr:
        pressures = [name for name in self.conditions if "pressure" in name]
        if pressures and not any(map(self.is_given, pressures)):
            self.inputs.assumed[f"{self.subject.source.path}.conditions.{pressures[0]}"] = "no surcharge for pressure"
            return constant(1)
        write_checks(self.correlation.get("checks", []), self.subject.source, self.resolve)
        if "pressure_factor" not in self.correlation:
            return constant(1)
        factor = self.inputs.formula(self.correlation["pressure_factor"], self.resolve)
        return self.inputs.ledger.add(f"{self.subject.name}.pressure_factor", factor, ONE, "Pressure factor", citation)

    def module_factor(self, material: Expr, pressure: Expr) -> Expr:
        self.values |= {"material_factor": material, "pressure_factor": pressure}
        return self.inputs.formula(self.correlation["module_factor"], self.resolve)
