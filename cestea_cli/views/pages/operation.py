"""The totals of the hourly operation: each carrier's yearly balance, the weather years and the cost of each rule."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.labels import label_of
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Cell, Figure, Page, Table
from cestea_cli.views.numbers import Scale, percent, scale_for

if TYPE_CHECKING:
    from cestea_cli.costing.hourly_operation.lines import HourlyOperation

_WHOLE = Scale(1, "", 0)
_P90 = "P90 is the output that is exceeded in 90 % of years: the 10th percentile of the years given."

Lines = dict[str, Line]


class _Entry(NamedTuple):
    """One row of a balance. `part` is the component whose capacity and hours the row shows, if any."""

    label: str
    line: str
    is_supply: bool
    part: str = ""


def amount_scale(largest: float, unit: str) -> Scale:
    """Return the scale in which to show amounts of a carrier that are given in MWh, t, m3 or Nm3."""
    divisor, unit = (1000, "GWh") if largest >= 10_000 and unit == "MWh" else (1, unit)
    return scale_for([largest / divisor], f"{unit}/a")._replace(divisor=divisor, unit=unit)


def operation_blocks(plant: CostedPlant) -> Page:
    if (operation := plant.operation) is None:
        return []
    lines = _lines(operation)
    rules = _rules(operation, lines)
    return [_balances(plant, operation, lines), *weather_blocks(plant), *([rules] if rules.rows else [])]


def weather_blocks(plant: CostedPlant) -> Page:
    """Return the table of the weather years, for a plant that has any."""
    if (operation := plant.operation) is None or not operation.parts.has_weather_years:
        return []
    return [_weather_years(operation, _lines(operation))]


def _lines(operation: "HourlyOperation") -> Lines:
    return {line.local_name.removeprefix("operation."): line for line in operation.lines()}


def _entries(operation: "HourlyOperation", carrier: str, lines: Lines) -> Iterator[_Entry]:
    """Yield the supplies and the uses of a carrier, which have the same sum. A store counts by what it loses."""
    from cestea_cli.costing.hourly_operation.definitions import loss_line, output_line, surplus_line, use_line

    parts, layout = operation.parts, operation.parts.layout
    is_brief, markets = layout.has_short_forms_only, layout.on(carrier, "market")
    for part in layout.on(carrier, "generator"):
        yield _Entry(parts.name_of(part.id), f"{part.id}.available", True, part.id)
    for part in [market for market in markets if market.buys]:
        label = "Bought" if part.is_short_form else f"{parts.name_of(part.id)}, bought"
        yield _Entry(label, f"{part.id}.purchased", True, part.id)
    for part in [part for part in layout.suppliers_of(carrier) if part.kind == "converter"]:
        name, rated = (output_line(part), part.id) if part.carrier == carrier else (f"{part.id}.made.{carrier}", "")
        yield _Entry(parts.name_of(part.id), name, True, rated)
    for part in layout.parts.values():
        if part.kind == "store" and (is_brief or part.carrier == carrier):
            yield _Entry(parts.name_of(part.id), loss_line(part), False, part.id)
        elif part.kind == "converter" and carrier in part.takes:
            yield _Entry(parts.name_of(part.id), use_line(part, carrier), False, part.id if is_brief else "")
    for part in [market for market in markets if market.sells]:
        label = "Sold" if part.is_short_form else f"{parts.name_of(part.id)}, sold"
        yield _Entry(label, f"{part.id}.sold", False, part.id)
    if (name := surplus_line(parts, carrier)) in lines:
        share = f" ({percent(lines['curtailment_share'].mean)})" if name == "curtailment" else ""
        yield _Entry("Vented" if carrier in layout.vent else f"Curtailed{share}", name, False)
    if carrier == "product":
        yield _Entry("Delivered", "output", False)


def _balances(plant: CostedPlant, operation: "HourlyOperation", lines: Lines) -> Table:
    """Return each carrier's balance. A plant that has only the short forms shows that of electricity."""
    parts = operation.parts
    is_brief = parts.layout.has_short_forms_only
    headers = ["", "capacity", "supplies", "uses", "full-load hours"]
    table = Table("Operation", headers, "<>>>>", caption=_caption(operation, lines))
    for carrier in ["electricity"] if is_brief else operation.totals.networks()[0].carriers[::-1]:
        entries = list(_entries(operation, carrier, lines))
        scale = amount_scale(
            sum(lines[each.line].mean for each in entries if each.is_supply), parts.units.symbol(carrier)
        )
        if is_brief:
            table.headers[2:4] = [f"{heading}, {scale.unit}/a" for heading in headers[2:4]]
        else:
            name = plant.product_name or carrier if carrier == "product" else carrier
            table.add(f"{label_of(name)}, {scale.unit}/a", tone="strong")
        for label, name, is_supply, part in entries:
            amount, is_sale = _figure(lines.get(name), scale), name.endswith(".sold")
            key = "sale_capacity" if is_sale and "sale_capacity" in parts.blocks[part] else "capacity"
            size = plant.ledger.lines.get(f"operation.{part}.{key}")
            is_in_service = (
                part in parts.sized
                and parts.layout.parts[part].kind == "store"
                and parts.setting(part, "duration") is None
            )
            table.add(
                label,
                "" if size is None else Figure(plant.ledger.show(size), size.name),
                *((amount, "") if is_supply else ("", amount)),
                "" if is_sale or is_in_service else _figure(lines.get(f"{part}.full_load_hours"), _WHOLE),
                indent=0 if is_brief else 1,
            )
    return table


def _figure(line: Line | None, scale: Scale) -> Cell:
    return "" if line is None else Figure(scale(line.mean), line.name)


def _caption(operation: "HourlyOperation", lines: Lines) -> str:
    parts, sentences = operation.parts, []
    if parts.has_weather_years:
        sentences.append(f"The figures are means over {len(parts.years)} weather years.")
    for market in parts.markets:
        unit = f"{operation.ledger.currency}/{parts.units.symbol(market.carrier)}"
        subject = "Power" if market.is_short_form else parts.name_of(market.id)
        for verb, amount, money in (("bought", "purchased", "purchase_cost"), ("sold", "sold", "sale_revenue")):
            if (traded := lines.get(f"{market.id}.{amount}")) is not None and traded.mean:
                price = lines[f"{market.id}.{money}"].mean / traded.mean
                sentences.append(
                    f"{subject} is {verb} at {scale_for([price], unit, digits=3).with_unit(price)} on average."
                )
    if "battery.loss" in lines or any(name.endswith(".lost") for name in lines):
        sentences.append("A store's use is what it loses.")
    return " ".join(sentences)


def _weather_years(operation: "HourlyOperation", lines: Lines) -> Table:
    years, ledger = list(filter(None, operation.parts.years)), operation.ledger
    headings = {
        "output": "output",
        "curtailment": "curtailed",
        "grid.purchased": "bought",
        "tcop": "TCOP",
        "lcop": "LCOP",
    }
    table, scales = Table("Weather years", [""], "<"), {}
    for name in [name for name in headings if f"year.{years[0]}.{name}" in lines]:
        values, unit = (
            [lines[f"year.{year}.{name}"].mean for year in years],
            ledger.unit_of(lines[f"year.{years[0]}.{name}"]),
        )
        scale = amount_scale(max(values), "MWh") if unit == "MWh/a" else scale_for(values, unit)
        scales[name] = scale
        table.headers.append(
            f"{headings[name]}, {scale.unit}/a" if unit == "MWh/a" else f"{headings[name]}, {scale.unit}"
        )
        table.align += ">"
    for year in years:
        table.add(str(year), *(_figure(lines[f"year.{year}.{name}"], scale) for name, scale in scales.items()))
    table.add(
        "Mean",
        *(_figure(lines.get(name, ledger.lines.get(name)), scale) for name, scale in scales.items()),
        tone="strong",
    )
    for name in ("p50", "p90"):
        table.add(name.upper(), _figure(lines[f"output.{name}"], scales["output"]))
    table.caption = f"{_limiting_year(operation, lines)} {_P90}".strip()
    return table


def _limiting_year(operation: "HourlyOperation", lines: Lines) -> str:
    if (limiting := operation.limiting_year) is None:
        return ""
    if limiting.most is None:
        return f"The weather does not limit the output in any year, and {limiting.year} costs the most."
    most = f"{figure(limiting.most, 6)} {operation.ledger.unit_of(lines['output'])}"
    return f"The year {limiting.year} limits the design: with its weather, the plant can make at most {most}."


def _rules(operation: "HourlyOperation", lines: Lines) -> Table:
    caption = (
        "This is LCOP less that of the same capacities run without the rule. A plant that is also sized without it "
        "saves more; `cestea optimize` shows how much."
    )
    table, parts = Table("Cost of the rules", ["", "adds to LCOP", ""], "<><", caption=caption), operation.parts
    for market in parts.markets:
        for rule in [rule for rule in market.rules if f"{market.id}.{rule}_cost" in lines]:
            line, unit = lines[f"{market.id}.{rule}_cost"], operation.ledger.unit_of(operation.ledger["lcop"])
            table.add(
                parts.describe_rule(market, rule), _figure(line, scale_for([operation.ledger["lcop"].mean], unit)), unit
            )
    return table
