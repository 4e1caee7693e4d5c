"""From equipment to TPEC, FCI, working capital and TCI."""

from collections import defaultdict
from collections.abc import Callable

from cestea_cli.costing.context import MONEY, Context
from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.ratio_factors import TURNKEY, Ratios, is_installed
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.ledger.expression import Expr, constant, total

_ZERO = constant(0)


def write_capital(context: Context, items: list[Item]) -> None:
    ledger, method = context.ledger, context.method
    context.add("tpec", total((item.purchased for item in items if item.plant_type != TURNKEY), MONEY), None, "TPEC")
    parts = [
        ledger.add(
            f"fci.{item.section.id}", item.times_base(_whole), MONEY, f"FCI of {item.section.name}", method.cite("fci")
        )
        for item in items
    ]
    _write_breakdown(context, items)
    if "capital_factor" in context.economics:
        change = (context.economics.number("capital_factor") - 1) * total(parts, MONEY)
        parts.append(ledger.add("capital.adjustment", change, MONEY, "Capital factor"))
    fci = context.add("fci", total(parts, MONEY), None, "FCI")
    if "working_capital" in context.economics:
        working_capital = context.economics.number("working_capital")
    else:
        share = context.factor("working_capital")
        working_capital = fci * (share / (1 - share))
    tied_up = [fci, context.add("wc", working_capital, "money", "Working capital")]
    if "land" in (finance := context.root.section("finance")):
        tied_up.append(ledger.add("land", finance.number("land"), MONEY, "Land"))
    context.add("tci", total(tied_up), None, "TCI")


def _whole(source: Source) -> Expr:
    return source.ratios.total


def _part(key: str) -> Callable[[Source], Expr]:
    return lambda source: source.ratios.parts.get(key, _ZERO)


def _write_breakdown(context: Context, items: list[Item]) -> None:
    shared: dict[Ratios, list[Expr]] = defaultdict(list)
    mixed = []
    for item in items:
        if all(source.ratios is item.sources[0].ratios for source in item.sources):
            shared[item.sources[0].ratios].append(item.base)
        else:
            mixed.append(item)
    sums = {ratios: total(bases, MONEY) for ratios, bases in shared.items()}
    about = context.method.table("capital") | {TURNKEY: {"label": "Turnkey units"}}
    installed = []
    for key in sorted(about, key=lambda key: not is_installed(about[key])):
        factors = [(base, ratios.parts.get(key, _ZERO)) for ratios, base in sums.items()]
        terms = [base * factor for base, factor in factors if not (factor.is_constant and factor.value == 0)]
        terms += [item.times_base(_part(key)) for item in mixed if key != TURNKEY or item.plant_type == TURNKEY]
        citation = about[key].get("citation", context.method.cite("fci"))
        line = context.ledger.add(f"capital.{key}", total(terms, MONEY), MONEY, about[key]["label"], citation)
        installed += [line] * is_installed(about[key])
    label = context.method.label("installed", "Direct investment")
    context.ledger.add("installed", total(installed, MONEY), MONEY, label, context.method.cite("fci"))
