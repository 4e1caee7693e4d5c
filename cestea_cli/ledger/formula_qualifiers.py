"""What becomes of qualifiers such as `_el` and `_HHV` in a formula."""

from collections.abc import Callable, Sequence

from cestea_cli.ledger.expression import Expr
from cestea_cli.units.qualifiers import HEATING_VALUES, first_disagreement, with_qualifiers
from cestea_cli.units.unit import Qualifier

Report = Callable[[str, str], None]


def with_meaning(function: str, args: Sequence[Expr], result: Expr, report: Report) -> Expr:
    """The result with the qualifiers that still hold for it. `report` hears of two that disagree."""
    if not any(arg.unit.qualifiers for arg in args):
        return result
    if function in ("*", "/"):
        kept = _of_product(args[0], args[1], 1 if function == "*" else -1, result, report)
    else:
        kept = _of_alike(args[1:] if function == "if" else args, report) if result.unit.dimensions else []
    return result.relabel(with_qualifiers(result.unit, kept))


def _of_alike(args: Sequence[Expr], report: Report) -> list[Qualifier]:
    """A sum or a choice keeps what its qualified terms share. Heat and power may be added; LHV and HHV may not."""
    lists = [arg.unit.qualifiers for arg in args if arg.unit.qualifiers]
    if {qualifier.name for each in lists for qualifier in each} >= set(HEATING_VALUES):
        report(*HEATING_VALUES)
    return [qualifier for each in lists[:1] for qualifier in each if all(qualifier in other for other in lists)]


def _of_product(left: Expr, right: Expr, sign: int, result: Expr, report: Report) -> list[Qualifier]:
    ours = list(left.unit.qualifiers)
    theirs = [qualifier._replace(power=sign * qualifier.power) for qualifier in right.unit.qualifiers]
    if sign < 0 and left.unit.dimensions and not result.unit.dimensions:
        return ours + theirs
    for qualifier in ours:
        if clash := first_disagreement([qualifier.name], _opposite(qualifier, theirs)):
            report(*clash)
    factor = next((arg for arg in (left, right) if not arg.unit.dimensions and not arg.unit.qualifiers), None)
    if factor is not None and not result.unit.power_of("money"):
        return [qualifier for qualifier in ours + theirs if _lasts(qualifier, factor.mean)]
    if not any(arg.unit.dimensions for arg in (left, right)):
        return ours + theirs
    return _left_over(left, ours, theirs, result) + _left_over(right, theirs, ours, result)


def _lasts(qualifier: Qualifier, factor: float) -> bool:
    """A factor on energy is a count if it is whole, and else may be an efficiency. On matter, any may be a yield."""
    return qualifier.name in HEATING_VALUES or (qualifier.carrier == "energy" and not factor % 1)


def _left_over(factor: Expr, own: list[Qualifier], others: list[Qualifier], result: Expr) -> list[Qualifier]:
    """Those whose carrier neither cancels, nor is exchanged by a ratio such as kW_th/kW_el."""
    return [
        qualifier
        for qualifier in own
        if qualifier.power * result.unit.power_of(qualifier.carrier) > 0
        and not (factor.unit.power_of(qualifier.carrier) and _opposite(qualifier, others))
    ]


def _opposite(qualifier: Qualifier, others: list[Qualifier]) -> list[str]:
    """The qualifiers on the other side of the line that speak of the same dimension."""
    return [each.name for each in others if each.carrier == qualifier.carrier and each.power * qualifier.power < 0]
