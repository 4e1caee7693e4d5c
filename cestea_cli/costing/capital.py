"""From equipment to TPEC, FCI, working capital and TCI."""

from collections import defaultdict
from collections.abc import Callable

from cestea_cli import equations
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, Ratios, is_installed
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.costing.method import AppliedMethod
from cestea_cli.costing.money import MONEY
from cestea_cli.ledger.expression import Expr, constant, total
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.over_time.timeline import timeline_of
from cestea_cli.plant.values.input_block import InputBlock

_ZERO = constant(0)


def write_purchased_total(rules: AppliedMethod, items: list[Item]) -> None:
    """Write the total purchased equipment cost (TPEC)."""
    purchased: list[Expr] = [item.purchased for item in items if item.plant_type != TURNKEY]
    tpec = rules.add("tpec", equations.total_purchased_equipment_cost(purchased or [_ZERO]), "money", "TPEC")
    rules.ledger.key_figures.append(tpec.mark(Kind.CAPITAL))


def write_item_capital(rules: AppliedMethod, item: Item) -> None:
    """Write one item's part of FCI."""
    name, label = item.block.id, f"FCI of {item.block.name}"
    rules.ledger.add(f"fci.{name}", _fci_of(item), MONEY, label, rules.method.cite("fci")).mark(Kind.EQUIPMENT, name)


def write_fixed_capital(rules: AppliedMethod, economics: InputBlock, items: list[Item]) -> None:
    """Write the fixed capital investment (FCI), which is the main part of the capital expenditure (CAPEX)."""
    ledger, parts = rules.ledger, rules.ledger.under("fci")
    _write_breakdown(rules, items)
    if "capital_factor" in economics:
        change = (economics.number("capital_factor") - 1) * total(parts, MONEY)
        parts.append(ledger.add("capital.adjustment", change, MONEY, "Capital factor").mark(Kind.CAPITAL))
    fci = rules.add("fci", total(parts, MONEY), None, "FCI")
    ledger.key_figures.append(fci.mark(Kind.CAPITAL))


def write_working_capital(rules: AppliedMethod, economics: InputBlock) -> None:
    """Write the working capital: the plant's amount, or else the method's share of TCI."""
    if "working_capital" in economics:
        amount = economics.number("working_capital")
    else:
        amount = equations.working_capital(rules.ledger["fci"], rules.factor("working_capital"))
    rules.add("wc", amount, "money", "Working capital").mark(Kind.CAPITAL)


def write_total_capital(rules: AppliedMethod, economics: InputBlock, finance: InputBlock) -> None:
    """Write the total capital investment (TCI): FCI, the owner's costs, the working capital and land."""
    ledger = rules.ledger
    if "land" in finance:
        ledger.add("land", finance.number("land"), MONEY, "Land").mark(Kind.CAPITAL)
    parts: list[Expr] = [ledger[name] for name in ("fci", "owners_costs", "wc", "land") if name in ledger]
    tci = rules.add("tci", equations.total_capital_investment(*parts), None, "TCI").mark(Kind.CAPITAL)
    # The yearly costs that these name may be key figures already.
    after_fci = ledger.key_figures.index(ledger["fci"]) + 1
    ledger.key_figures[after_fci:after_fci] = [
        *(ledger[name] for name in ("owners_costs", "wc") if name in ledger),
        tci,
    ]
    if "note" in rules.method.data:
        timeline_of(economics).root.warn("method", "method-note", rules.method.data["note"], severity="note")


def _fci_of(item: Item) -> Expr:
    if all(source.ratios is item.sources[0].ratios for source in item.sources):
        return equations.fixed_capital_investment(item.base, item.sources[0].ratios.total)
    return item.times_base(lambda source: source.ratios.total)


def _part(key: str) -> Callable[[Source], Expr]:
    return lambda source: source.ratios.parts.get(key, _ZERO)


def _write_breakdown(rules: AppliedMethod, items: list[Item]) -> None:
    shared: dict[Ratios, list[Expr]] = defaultdict(list)
    mixed = []
    for item in items:
        if all(source.ratios is item.sources[0].ratios for source in item.sources):
            shared[item.sources[0].ratios].append(item.base)
        else:
            mixed.append(item)
    sums = {ratios: total(bases, MONEY) for ratios, bases in shared.items()}
    about = rules.method.table("capital") | {TURNKEY: {"label": "Turnkey units"}}
    installed = []
    for key in sorted(about, key=lambda key: not is_installed(about[key])):
        factors = [(base, ratios.parts.get(key, _ZERO)) for ratios, base in sums.items()]
        terms = [base * factor for base, factor in factors if not (factor.is_constant and factor.value == 0)]
        terms += [item.times_base(_part(key)) for item in mixed if key != TURNKEY or item.plant_type == TURNKEY]
        citation = about[key].get("citation", rules.method.cite("fci"))
        line = rules.ledger.add(f"capital.{key}", total(terms, MONEY), MONEY, about[key]["label"], citation)
        line.mark(Kind.CAPITAL)
        if is_installed(about[key]):
            installed.append(line)
    label = rules.method.label("installed", "Direct investment")
    rules.ledger.add("installed", total(installed, MONEY), MONEY, label, rules.method.cite("fci")).mark(Kind.CAPITAL)
