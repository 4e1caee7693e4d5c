"""How the formula of an input treats the values that change over time."""

import re
from collections.abc import Callable

from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, apply, constant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.over_time.substitution import Substitution
from cestea_cli.plant.over_time.timeline import Timeline, real_escalation, stays_flat, with_inflation
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Resolver
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import ONE

_MAY_ESCALATE = re.compile(
    r"(product(?=\.price)|labor(?!\.cost)|operation\.grid(?=\.(?:price|surcharge|sale_price))"
    r"|(streams|catalysts|fixed_costs|operation\.markets|finance\.\w+)\.[^.]+)\."
)
_FOLLOWS_THE_YEARS = re.compile(
    r"economics\.full_load_hours|finance\.(tax_rate|credits\..*\.per_product|replacements\..*\.(cost|share_of_fci))"
    r"|equipment\..*\.stack\.share|parameters\..*"
)
_CONSTANT = re.compile(r"(economics|finance|equipment|screening)\..*|.*\.(escalation|degradation|renewal)")
_PAID_ONCE = re.compile(r"capital_costs\..*|economics\.working_capital")
_INCOME = re.compile(r"product\.price|finance\.credits\..*\.per_product")


def compile_over_time(timeline: Timeline, path: str, resolve: Resolver, build: Callable[[Resolver], Expr]) -> Expr:
    """Compile the formula at a path with `build`, so that it follows the escalation of the prices that it names.

    A value's own `escalation` replaces the one that it names. A key that needs a constant takes a named price
    without its escalation, and refuses a value by year.
    """
    content = build(lambda name: named_with_escalation(timeline, name, resolve(name)))
    if not timeline.changes(content):
        return content
    is_paid_once = _PAID_ONCE.fullmatch(path)
    is_constant = _CONSTANT.fullmatch(path) and not _FOLLOWS_THE_YEARS.fullmatch(path)
    holder = _escalating_block(timeline, path)
    has_own_escalation = holder is not None and "escalation" in holder and _is_money(content)
    if is_constant or is_paid_once or ".by_year." in path or has_own_escalation:
        content = _with_trends(timeline, content, lambda _: constant(1))
    elif _INCOME.fullmatch(path) and stays_flat(timeline):
        content = _with_trends(timeline, content, lambda trend: with_inflation(timeline, trend), is_income=True)
    if is_paid_once and timeline.changes(content):
        *parents, key = path.split(".")
        message = "this names a value that changes by year, and takes its levelized value"
        timeline.root.holder_of([*parents, key]).warn(key, "levelized-capital", message, severity="note")
        return timeline.held(content)
    if is_constant:
        timeline.require_constant(content, path)
    return content


def named_with_escalation(timeline: Timeline, name: str, value: Expr) -> Expr:
    """Return a price or cost with the escalation that a key beside it gives, before inflation."""
    holder = _escalating_block(timeline, name)
    if holder is None or ".by_year." in name or not _is_money(value):
        return value
    if (trend := real_escalation(holder, is_income=bool(_INCOME.fullmatch(name)))) is None:
        return value
    named = apply(ops.SAME, ONE, trend)
    timeline.named_trends.append(named)
    return (value * named).relabel(value.unit)


def _is_money(value: Expr) -> bool:
    return with_money(value.unit, None).power_of("money") == 1


def _escalating_block(timeline: Timeline, path: str) -> InputBlock | None:
    """Return the block whose `escalation`, if it has one, applies to the input at a path."""
    if (found := _MAY_ESCALATE.match(path)) is None:
        return None
    block = timeline.root
    for key in found[1].split("."):
        if not block.is_mapping(key):
            return None
        block = block.section(key)
    return block


def _with_trends(timeline: Timeline, content: Expr, new_trend: Callable[[Expr], Expr], is_income: bool = False) -> Expr:
    """Replace the escalations that came with named inputs. A named result keeps what it has.

    So does an income that another income names, since it is in the money of each year already.
    """
    replacements = {trend: new_trend(trend) for trend in timeline.named_trends}

    def rebuild(line: Line, changed: Expr) -> Expr:
        return line if line.place is None or (is_income and _INCOME.fullmatch(line.local_name)) else changed

    return Substitution(replacements, rebuild)(content)
