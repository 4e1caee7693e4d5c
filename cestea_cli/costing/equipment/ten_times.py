"""The ten-times rule: a reference counts only within a factor of ten of the size that is costed."""

from collections.abc import Callable

from cestea_cli.costing.equipment.sources import Source
from cestea_cli.diagnostics import Severity
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, constant, maximum, total
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.values.section import Section
from cestea_cli.units.numbers import figure
from cestea_cli.units.unit import ONE

_TEN_TIMES = 10 * (1 + ops.ROUNDING_SLACK)
_CITATION = "Dossow et al. 2024, section 2.1.2"
_NEARER = "find a reference nearer in size"


def apply_ten_times_rule(method: Method, item: Section, sources: list[Source]) -> None:
    """A source is kept where 0.1 ≤ S / S_ref ≤ 10. If none is, the item fails, or extrapolates with all of them.

    A technology's costs per unit of capacity know no size, so they cannot vouch for one that its others do not reach.
    """
    ratios = [(source, source.size_ratio) for source in sources if source.size_ratio is not None]
    is_asked = item.text("extrapolate", "false") == "true"
    if not ratios:
        return
    has_rule = method.data.get("ten_times_rule") != "false"
    extrapolate = is_asked or not has_rule or ("technology" in item and "extrapolate" not in item)
    near = [source.subject.if_built((ratio <= _TEN_TIMES) * (ratio >= 1 / _TEN_TIMES)) for source, ratio in ratios]
    fits_any_size = any(source.size_ratio is None and source.subject.capacity is None for source in sources)
    any_left = constant(1) if fits_any_size else total(near) > 0
    for (source, ratio), is_near in zip(ratios, near, strict=True) if len(sources) > 1 else ():
        is_near_or_last = maximum(is_near, 1 - any_left)
        name, label = f"{source.purchased.name}.counts", "Kept by the ten-times rule (1) or not (0)"
        source.allowed = item.ledger.add(name, is_near_or_last if extrapolate else is_near, ONE, label, _CITATION)
        _report_exclusion(source, ratio, is_near_or_last)
    detail = _describer([ratio for _, ratio in ratios])
    if not extrapolate:
        message = "no source is within ten times of the size of one train"
        fix = f"{_NEARER}, split the item with max_scale, or set extrapolate: true"
        item.check(any_left, None, "no-source", message, fix, "error", detail)
    else:
        severity: Severity = "note" if is_asked and not has_rule else "warning"
        fix = _NEARER if severity == "warning" else ""
        item.check(any_left, None, "extrapolated", "the cost is extrapolated far", fix, severity, detail)


def _report_exclusion(source: Source, ratio: Expr, is_kept: Expr) -> None:
    """Nobody chose a technology's sources one by one, so losing one of them is no fault of the plant."""
    message = f"the source '{source.id}' is excluded by the ten-times rule"
    severity: Severity = "warning" if source.subject.capacity is None else "note"
    fix = f"remove it, or {_NEARER}" if severity == "warning" else ""
    source.subject.source.check(is_kept, None, "excluded-source", message, fix, severity, _describer([ratio]))


def describe_ratio(ratio: float) -> str:
    return f"{figure(ratio, 3)} times smaller" if ratio >= 1 else f"{figure(1 / max(ratio, 1e-300), 3)} times larger"


def _describer(ratios: list[Expr]) -> Callable[[], str]:
    return lambda: "the reference is " + " and ".join(describe_ratio(ratio.mean) for ratio in ratios)
