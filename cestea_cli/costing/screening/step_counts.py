"""Capital by the correlations that count process steps. reference_data/screening.yaml holds their equations."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from cestea_cli.costing.economics import Economics
from cestea_cli.costing.money import MONEY
from cestea_cli.diagnostics import InputError, suggest
from cestea_cli.ledger.expression import Expr, absolute, quantity, total
from cestea_cli.ledger.formula import names_in
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import snake
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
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
