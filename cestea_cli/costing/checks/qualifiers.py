"""Warnings for two values in one calculation whose qualifiers disagree, such as `MW_el` and `EUR/kW_th`."""

import re
from collections import defaultdict

from cestea_cli.costing.equipment.items import Item
from cestea_cli.costing.equipment.sources import Source
from cestea_cli.costing.substance import pure_fuel_of
from cestea_cli.diagnostics import Diagnostic
from cestea_cli.ledger.expression import reachable
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.reading.nodes import Block, Items, Node, Text
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.qualifiers import (
    HEATING_VALUES,
    MIXTURES,
    SIDES,
    above,
    below,
    clash_of_units,
    described,
    first_disagreement,
    substance_name,
)
from cestea_cli.units.quantity import parse_unit

_FORMS = {"electric": "el", "electrical": "el", "electricity": "el", "thermal": "th", "heat": "th"}
_PER_PRODUCT = re.compile(
    r"(?:(?:fixed_costs|finance\.credits)\.[^.]+\.per_product|delivery(?:\.legs\.[^.]+)?\.(?:cost|rate))(?:\..*)?"
)
_FIX = "convert one of them by an efficiency or a yield, and give both the same qualifier"


def check_qualifiers(inputs: Inputs, items: list[Item]) -> None:
    qualified = [line for line in inputs.ledger.own_lines.values() if line.unit.qualifiers]
    if not qualified:
        return
    for item in items:
        for source in item.sources:
            _check_source(inputs, source)
    root = inputs.root
    by_owner: dict[str, list[Line]] = defaultdict(list)
    per_product: list[Line] = []
    for line in qualified:
        keys = line.local_name.split(".")
        if keys[0] in ("streams", "product") and line.place is not None:
            by_owner[".".join(keys[:2] if keys[0] == "streams" else keys[:1])].append(line)
        elif _PER_PRODUCT.fullmatch(line.local_name):
            per_product.append(line)
        elif keys[0] == "results":
            _check_result(inputs, line, root.block("results").block(keys[1]))
    product = _made_of(root.block("product"), by_owner.get("product", []), "product")
    _check_reported(inputs, root.block("product").get("report_in"), product)
    for line in per_product:
        _warn(inputs, line, _unconverted(_pure(below(line.unit))), product, "the product")
    for path, lines in by_owner.items():
        block = root.block("product") if path == "product" else root.block("streams").block(path.partition(".")[2])
        _check_stream(inputs, path, lines, _made_of(block, lines, path), product)


def _warn(inputs: Inputs, line: Line, ours: list[str], theirs: list[str], other: str) -> None:
    if clash := first_disagreement(ours, theirs):
        message = f"this is {described(clash[0])}, but {other} is {described(clash[1])}"
        fix = "convert one of them by hhv / lhv" if set(clash) == set(HEATING_VALUES) else _FIX
        inputs.findings.add(Diagnostic("qualifier", message, fix, line.place, line.local_name, "warning"))


def _check_source(inputs: Inputs, source: Source) -> None:
    context, lines = source.context, inputs.ledger.lines
    if not isinstance(scale := context.scale, Line):
        return
    holder = context.owner("scale") or context.item
    ours = above(scale.unit) or _measured(str(holder.node.get("measure", "")), scale)
    for key, side in (("specific_cost", below), ("reference_scale", above), ("max_scale", above)):
        if (owner := context.owner(key)) is not None and (line := lines.get(owner.path_of(key))) is not None:
            theirs = side(line.unit)
            is_converted = pure_fuel_of([*above(scale.unit), *theirs]) is not None
            _warn(inputs, scale, ours, _unconverted(theirs) if is_converted else theirs, f"its {key}")
    if above(scale.unit):
        _warn(inputs, scale, ours, _measured(context.measure, scale), f"its source, sized by {context.measure},")


def _measured(measure: str, scale: Line) -> list[str]:
    """Return the qualifiers that the words of a `measure` imply."""
    words = measure.lower().split()
    forms = [_FORMS[word] for word in words if word in _FORMS and scale.unit.power_of("energy")]
    named = [name for word in words if (name := substance_name(word)) and name not in MIXTURES]
    return forms + [name for name in named if not forms or name in SIDES]


def _made_of(block: Block, lines: list[Line], path: str) -> list[str]:
    """Return a stream's qualifiers: from its rate, from its formula or else its name, and LHV if it is a fuel."""
    amounts = [line for line in lines if line.local_name.startswith((f"{path}.rate", f"{path}.per_product"))]
    counted = [name for line in amounts for name in above(line.unit)]
    # A stream of electricity may be named for what it makes.
    called = "" if "el" in counted else block.get("name") or path.partition(".")[2]
    name = substance_name(str(block.get("formula") or called))
    burns = ["LHV"] if "lhv" in block or "hhv" in block else []
    return counted + _pure([name] if name else []) + burns


def _check_stream(inputs: Inputs, path: str, lines: list[Line], own: list[str], product: list[str]) -> None:
    """Check a stream's values. LHV and HHV are converted, so only the points of one value must agree in them."""
    first: dict[str, Line] = {}
    for line in lines:
        key = line.local_name.removeprefix(f"{path}.").partition(".")[0]
        counted, per = _pure(above(line.unit)), _pure(below(line.unit))
        if key in ("rate", "per_product"):
            _warn(inputs, line, _unconverted(counted), own, "the stream")
        if key in ("price", "per_product", "emission_factor", "bands"):
            theirs, other = (product, "the product") if key == "per_product" else (own, "the stream")
            is_converted = any(name in HEATING_VALUES for name in theirs)
            _warn(inputs, line, _unconverted(per) if is_converted else per, theirs, other)
        if ".by_year." in line.local_name:
            _require_alike(inputs, first.setdefault(key, line), line)


def _require_alike(inputs: Inputs, first: Line, point: Line) -> None:
    if clash_of_units(first.unit, point.unit):
        message = f"this is in {point.unit}, but an earlier point is in {first.unit}"
        inputs.findings.add(Diagnostic("qualifier", message, "convert it to that unit", point.place, point.name))


def _check_reported(inputs: Inputs, written: Node | None, product: list[str]) -> None:
    texts = written if isinstance(written, Items) else [written]
    for text in [text for text in texts if isinstance(text, Text)]:
        names = _pure([name for piece in text.split(",") for name in below(parse_unit(piece))])
        if clash := first_disagreement(_unconverted(names), product):
            message = f"this is per amount that is {described(clash[0])}, but the product is {described(clash[1])}"
            fix = "report in the product's own unit, and convert under results"
            inputs.findings.add(Diagnostic("qualifier", message, fix, text.place, "product.report_in", "warning"))


def _pure(names: list[str]) -> list[str]:
    return [name for name in names if name not in MIXTURES]


def _unconverted(names: list[str]) -> list[str]:
    return [name for name in names if name not in HEATING_VALUES]


def _check_result(inputs: Inputs, line: Line, entry: Block) -> None:
    """Warn of a result whose `unit` is by the HHV while its formula is not, as `unit` does not convert that."""
    if "unit" not in entry or "HHV" not in above(line.unit) + below(line.unit):
        return
    upstream = (node for node in reachable(line.args) if isinstance(node, Line))
    if not any(node.local_name.endswith(".hhv") or "HHV" in above(node.unit) + below(node.unit) for node in upstream):
        message, fix = "this unit is by the HHV, but nothing in the formula is", "convert it in the formula"
        inputs.findings.add(Diagnostic("qualifier", message, fix, entry["unit"].place, line.local_name, "warning"))
