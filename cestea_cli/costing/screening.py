"""Capital from a block diagram, and whole-plant costs to set beside it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cestea_cli.costing.amounts import on_design_basis, yearly_amount
from cestea_cli.costing.context import MONEY, Context
from cestea_cli.costing.equipment.quote import Quote
from cestea_cli.costing.product import Product
from cestea_cli.diagnostics import InputError, located, refuse, suggest
from cestea_cli.ledger.expression import Expr, absolute, constant, quantity, total
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Line
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import snake
from cestea_cli.plant.library.entries import Entry, library
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.unit import ONE

_PAPER = "Tsagkari et al. 2016"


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


class Yardstick(NamedTuple):
    """The cost of other plants, scaled to this one's capacity."""

    line: Line
    scope: str
    remark: str
    interval: tuple[Line, Line] | None = None


@dataclass
class Screening:
    estimates: dict[str, Estimate] = field(default_factory=dict)
    yardsticks: list[Yardstick] = field(default_factory=list)
    accuracy: dict[str, str] | None = None


def screening_quote(context: Context, source: Section) -> Quote:
    name, data = snake(source.text("screening")), data_files.entries("screening")
    known = [*data["correlations"], "power_law"]
    if name not in known:
        raise source.error("screening", "library", f"there is no screening estimate '{name}'", suggest(name, known))
    if f"screening.{name}" not in context.ledger:
        if context.findings.failed:
            raise InputError
        needs = _needs(context, data["correlations"][name]) if name != "power_law" else ["known_plant"]
        raise source.error("screening", "missing", f"'{name}' needs {', '.join(needs)}", "add them under screening")
    has_offsites = context.method.data.get("installed_includes_offsites") == "true"
    line = context.ledger[f"screening.{name}" + ".direct" * has_offsites]
    if data["correlations"].get(name, {}).get("checked") == "doubtful":
        source.warn("screening", "doubtful", f"the equation of '{name}' is doubtful in our source", "prefer petley")
    return Quote(line, line.citation, "installed")


def _needs(context: Context, about: dict[str, Any]) -> list[str]:
    section = context.root.section("screening")
    names = [name for name in (*names_in(about["formula"]), about.get("year")) if name and "." not in name]
    has_capacity = "capacity" in section or "screening.yearly_capacity" in context.ledger
    implied = ("capacity", "throughput") if has_capacity else ()
    return list(dict.fromkeys(name for name in names if not section.offers(name) and name not in implied))


class ScreeningWriter:
    def __init__(self, context: Context, product: Product | None) -> None:
        self.context, self.product, self.ledger = context, product, context.ledger
        self.section, self.data = context.root.section("screening"), data_files.entries("screening")
        capacity = product.capacity("t/a") if product else None
        if "capacity" in self.section:
            capacity = self._yearly(self.section, "capacity")
        self.capacity = (
            None if capacity is None else self.ledger.add("screening.yearly_capacity", capacity, "t/a", "Capacity")
        )
        self.direct_over_isbl = quantity(self.data["direct_over_isbl"])

    def write(self) -> Screening:
        screening, section = Screening(), self.section
        for name, about in self.data["correlations"].items():
            with self.context.findings.collecting(), located(section.place, section.path):
                screening.estimates[name] = self._estimate(name, about)
        if self.capacity is not None:
            if "known_plant" in section:
                screening.yardsticks.append(self._power_law(self.capacity))
            kinds = [section.text("biorefinery")] if "biorefinery" in section else []
            screening.yardsticks += [self._median(self.capacity, kind) for kind in kinds]
        screening.yardsticks += self._library_plants()
        if "trl" in section:
            trl = section.number("trl").mean
            screening.accuracy = next(row for row in self.data["classes"] if trl <= int(row["up_to_trl"]))
        for key in ("hot_steps", "pressurized_steps"):
            if key in section and "steps" in section:
                section.check(
                    section.number(key) <= section.number("steps"),
                    key,
                    "range",
                    "this is more than all steps",
                    "lower it",
                )
        # Their correlation says what else it needs, so these are not warned of as unused.
        self.context.inputs.used.update(("screening.taylor_scores", "screening.klumpar_modules"))
        return screening

    def _yearly(self, section: Section, key: str) -> Expr:
        return yearly_amount(self.context, section, key, "design_hours")

    def _resolve(self, name: str) -> Expr:
        section = self.section
        if name == "throughput" and name in section:
            return self._yearly(section, name)
        if name in ("capacity", "throughput") and self.capacity is not None:
            return self.capacity
        if name == "taylor_scores":
            base = quantity(self.data["correlations"]["taylor"]["score_base"])
            return total(base**score for score in section.numbers(name))
        if name == "klumpar_modules":
            modules = section.section(name).each(lambda module: (module.number("share"), module.number("constant")))
            is_whole = absolute(total(share for share, _ in modules) - 1) < 0.01
            section.check(is_whole, name, "range", "the shares do not add up to 100 %", "list every kind of module")
            return total((share * weight for share, weight in modules), ONE)
        return self.context.resolve(name) if "." in name else section.number(name)

    def _estimate(self, name: str, about: dict[str, Any]) -> Estimate:
        if needs := _needs(self.context, about):
            return Estimate(name, about, needs)
        money = about["money"] + (f"_{self.section.year(about['year'])}" if "year" in about else "")
        number = self.context.formula(about["formula"], self._resolve).to(ONE)
        cost = self.context.basis.adopt_via_dollars(number.relabel(parse_unit(money)))
        citation = f"{_PAPER}, {about['equation']} [{about['checked']}]"
        isbl, direct = self._both(name, about["label"], cost, about.get("gives") == "direct", citation)
        isbl.may_be_undefined = direct.may_be_undefined = True
        message = f"{about['label']} gives no cost for these inputs"
        self.section.check(isbl > 0, None, "screening-range", message, "it needs a temperature above 0 degC", "warning")
        holds = self.context.formula(about.get("holds", "= 1"), self._resolve)
        message = f"the capacity is outside {about['label']}'s range ({about['range']})"
        self.section.check(
            holds, None, "screening-range", message, "give more weight to the other estimates", "warning"
        )
        return Estimate(name, about, [], isbl, direct, bool(holds.mean))

    def _both(self, name: str, label: str, cost: Expr, is_direct: bool, citation: str) -> tuple[Line, Line]:
        isbl = self.ledger.add(
            f"screening.{name}",
            cost / self.direct_over_isbl if is_direct else cost,
            MONEY,
            f"ISBL by {label}",
            citation,
        )
        direct = cost if is_direct else isbl * self.direct_over_isbl
        return isbl, self.ledger.add(f"screening.{name}.direct", direct, MONEY, f"Direct capital by {label}", citation)

    def _power_law(self, capacity: Expr) -> Yardstick:
        known, typical = self.section.section("known_plant"), self.data["default_exponent"]
        if "biorefinery" in self.section:
            typical = (
                f"{sum(map(float, self.data['biorefineries'][self.section.text('biorefinery')]['exponent'])) / 2:g}"
            )
        exponent, ratio = known.number("exponent", typical), (capacity / self._yearly(known, "capacity")).to(ONE)
        message = "the known plant is more than ten times larger or smaller"
        known.check((ratio <= 10) * (ratio >= 0.1), None, "extrapolated", message, "find one nearer in size", "warning")
        citation = "; ".join(filter(None, (known.text("citation", ""), f"{_PAPER}, Eq. 1 and Table 2")))
        direct = self._both(
            "power_law", "scaling a known plant", known.number("cost") * ratio**exponent, True, citation
        )[1]
        direct.label = "Known plant, scaled"
        return Yardstick(direct, "direct", f"exponent {exponent.mean:g}")

    def _median(self, capacity: Expr, kind: str) -> Yardstick:
        about, unit = self.data["biorefineries"][kind], self.data["median_unit"]
        median, low, high = (
            self.ledger.add(
                "screening.median" + f".{key}" * (key != "median"),
                self.context.inputs.adopt_literal(quantity(f"{about[key]} {unit}")) * capacity,
                MONEY,
                f"Median commercial plant, {kind.replace('_', ' ')}" + f", {key}" * (key != "median"),
                f"{_PAPER}, section 3.2",
            )
            for key in ("median", "low", "high")
        )
        return Yardstick(
            median, "direct", "per tonne" + (f", from {about['at']}" if "at" in about else ""), (low, high)
        )

    def _library_plants(self) -> list[Yardstick]:
        entries, product = library("equipment"), self.product
        if "compare" not in self.section:
            wanted = f"{snake(product.name)}_output" if product else ""
            alike = [entry for entry in entries.values() if entry.subject.startswith("plant_")]
            found = (self._scaled(entry) for entry in alike if snake(entry.fields["measure"]) == wanted)
            return [yardstick for yardstick in found if yardstick is not None]
        yardsticks = []
        for name in self.section.texts("compare"):
            if name not in entries:
                raise refuse(
                    "library", f"the library has no '{name}'", suggest(name, entries), name.place, "screening.compare"
                )
            measure = entries[name].fields["measure"]
            if not measure.endswith(("output", "product", "capacity")) or not (scaled := self._scaled(entries[name])):
                fix = "choose a row that is sized by its product, and give the product a rate and an lhv"
                raise refuse(
                    "unit",
                    f"'{name}' is sized by {measure}, which the product does not give",
                    fix,
                    name.place,
                    "screening.compare",
                )
            yardsticks.append(scaled)
        return yardsticks

    def _scaled(self, entry: Entry) -> Yardstick | None:
        context, fields = self.context, entry.fields
        number, unit = parse_quantity(fields.get("reference_cost") or fields["specific_cost"])
        index = quantity(fields["cost_index"]) if "cost_index" in fields else None
        cost = context.basis.adopt(constant(number, context.basis.settle(unit)), index)
        size = (
            quantity(fields["reference_scale"]) if "reference_scale" in fields else constant(1, cost.unit.denominator())
        )
        yearly = [
            self.capacity,
            *((self.product.capacity(unit) for unit in ("MWh/a", "Nm3/a")) if self.product else ()),
        ]
        sizes = (on_design_basis(context, amount, size.unit) for amount in yearly if amount is not None)
        if (own := next((found for found in sizes if found is not None), None)) is None:
            return None
        ratio, exponent = (own / size).to(ONE), fields.get("scaling_factor", "1")
        scaled = cost * ratio ** quantity(exponent) if "reference_scale" in fields else cost * own
        label = f"{entry.id} ({entry.subject.removeprefix('plant_').replace('_', ' ')})"
        line = self.ledger.add(f"screening.library.{entry.id}", scaled, MONEY, label, entry.cited)
        remark = f"{ratio.mean:.2g} × its size, exponent {exponent}" if "reference_scale" in fields else "specific cost"
        return Yardstick(line, fields.get("scope", "unknown"), remark)
