"""The build-up of a supply chain, its suppliers, and the allocation to co-products."""

from itertools import accumulate
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.lines import Ledger, Line
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bar, Cell, Figure, Page, Segment, Table
from cestea_cli.views.numbers import Scale, percent, scale_for

_BAR_WIDTH = 16


class Link(NamedTuple):
    """A supplier, a leg or the plant: what it adds to the cost and the emissions, and the energy left after it."""

    cost: Line
    emitted: Line | None
    energy_left: Line | None
    is_leg: bool


def links_of(plant: CostedPlant) -> list[Link]:
    """Return the links of a plant's chain, upstream first. A plant without suppliers and legs has none."""
    lines, plants = plant.ledger.lines, {"plant", *plant.suppliers}
    return [
        Link(
            line,
            lines.get(f"chain_emissions.{line.owner}"),
            lines.get(f"chain_energy.{line.owner}"),
            line.owner not in plants,
        )
        for line in plant.ledger.under("chain")
    ]


def chain_totals(ledger: Ledger) -> tuple[Line, Line | None]:
    """Return the lines that the links add up to: the cost, and the carbon intensity if there is one."""
    lines = ledger.lines
    return lines.get("delivered_cost", lines["lcop"]), lines.get(
        "delivered_carbon_intensity", lines.get("carbon_intensity")
    )


def emission_scale(ledger: Ledger, whole: Line, parts: list[Line | None]) -> Scale:
    return scale_for((line.mean for line in (whole, *parts) if line is not None), ledger.unit_of(whole))


def chain_blocks(plant: CostedPlant) -> Page:
    """Return the table of what each link adds, or nothing for a plant that is no chain."""
    if not (links := links_of(plant)):
        return []
    ledger, (cost, intensity) = plant.ledger, chain_totals(plant.ledger)
    money = scale_for([cost.mean, *(link.cost.mean for link in links)], ledger.unit_of(cost))
    carbon = (
        Scale(1, "", 0) if intensity is None else emission_scale(ledger, intensity, [link.emitted for link in links])
    )
    headers = ["", money.unit, "share", "", carbon.unit, "energy left"]
    table = Table("Supply chain, at the mean", headers, "<>><>>", spare=3)
    for link, bar in zip(links, _bars([link.cost.mean for link in links]), strict=True):
        left = link.energy_left
        table.add(
            link.cost.label,
            Figure(money(link.cost.mean), link.cost.name),
            percent(link.cost.mean / abs(cost.mean)) if cost.mean else "",
            bar,
            _cell(link.emitted, carbon),
            "" if left is None else Figure(percent(left.mean), left.name),
            indent=2 if link.is_leg else 1,
        )
    table.add(cost.label, _cell(cost, money), "", "", _cell(intensity, carbon), tone="strong")
    has_energy = any(link.energy_left is not None for link in links)
    sentences = {
        "Product that is lost on a leg is charged to that leg.": any(link.is_leg for link in links),
        "Energy left is that of the link's product, over all the energy used up to there.": has_energy,
    }
    table.caption = " ".join(sentence for sentence, applies in sentences.items() if applies)
    empty = [column for column, is_filled in ((4, intensity is not None), (5, has_energy)) if not is_filled]
    table = table.without(*empty)
    table.spare = 3
    return [table]


def _cell(line: Line | None, scale: Scale) -> Cell:
    return "" if line is None else Figure(scale(line.mean), line.name)


def _bars(steps: list[float]) -> list[Bar]:
    """Return the bars of a waterfall, each from the sum before its step to the sum after it."""
    levels = [0.0, *accumulate(steps)]
    low, width = min(levels), (max(levels) - min(levels)) or 1
    bars = []
    for step, before in zip(steps, levels, strict=False):
        start, end = sorted(((before - low) / width, (before + step - low) / width))
        bars.append(Bar((Segment(start, end, "plain" if step >= 0 else "fall"),), _BAR_WIDTH))
    return bars


def supplier_blocks(plant: CostedPlant) -> Page:
    """Return the table of each supplier's size, investment and cost."""
    costed = [supplier for supplier in plant.suppliers.values() if "lcop" in supplier.ledger]
    if not costed:
        return []
    capital = scale_for((supplier.ledger["tci"].mean for supplier in costed), plant.ledger.currency, digits=3)
    table = Table(
        "Suppliers, at the mean", ["", "production", "", f"TCI, {capital.unit}", "sells at", "", "method"], "<><>><<"
    )
    for supplier in costed:
        ledger = supplier.ledger
        made, cost = ledger["production"], chain_totals(ledger)[0]
        table.add(
            ledger.prefix.split(".")[1],
            *(Figure(figure(made.mean), made.name), ledger.unit_of(made), _cell(ledger["tci"], capital)),
            *(Figure(figure(cost.mean), cost.name), ledger.unit_of(cost), supplier.method.name),
        )
    table.caption = "The plant's own FCI and TCI leave out its suppliers, whose capital is in what they charge."
    return [table]


def allocation_blocks(plant: CostedPlant) -> Page:
    """Return the table of each product's share, cost and carbon intensity."""
    ledger, lines = plant.ledger, plant.ledger.lines
    if plant.product is None or len(shares := ledger.under("allocation")) < 2 or "lcop" not in ledger:
        return []
    rule = plant.product.block.text("allocation")
    table = Table(f"Products, allocated by {rule}", ["", "share", "cost", "", "emissions", ""], "<>><><")
    for share in shares:
        prefix = "" if share.owner == "product" else f"coproduct.{share.owner}."
        cells = [cell for name in ("lcop", "carbon_intensity") for cell in _with_unit(ledger, lines.get(prefix + name))]
        table.add(_capitalized(share.label.removeprefix("Share of ")), Figure(percent(share.mean), share.name), *cells)
    return [table if "carbon_intensity" in ledger else table.without(4, 5)]


def _capitalized(name: str) -> str:
    return name[:1].upper() + name[1:]


def _with_unit(ledger: Ledger, line: Line | None) -> list[Cell]:
    return ["", ""] if line is None else [Figure(figure(line.mean), line.name), ledger.unit_of(line)]


def allocation_rule_blocks(plant: CostedPlant) -> Page:
    """Return the product's figures under each rule of allocation, side by side."""
    ledger = plant.ledger
    if not (shares := ledger.under("share_by")):
        return []
    rules = [share.name.partition(".")[2] for share in shares]
    table = Table("The product under each rule", ["", *(f"by {rule}" for rule in rules), ""], f"<{'>' * len(rules)}<")
    table.add("Share", *(Figure(percent(share.mean), share.name) for share in shares))
    for label, group in (("LCOP", "lcop_by"), ("Carbon intensity", "carbon_intensity_by")):
        if lines := ledger.under(group):
            scale = scale_for((line.mean for line in lines), ledger.unit_of(lines[0]))
            table.add(label, *(_cell(line, scale) for line in lines), scale.unit)
    if missing := [rule for rule in ("energy", "mass", "value") if rule not in rules]:
        table.caption = f"A product lacks what is needed to allocate by {' or '.join(missing)}."
    return [table]


def chain_groups(plant: CostedPlant) -> dict[str, list[Line]]:
    """Return the lines of the chain, the legs and the allocation under their headings, for a sheet of the workbook."""
    ledger = plant.ledger

    def starting(*prefixes: str) -> list[Line]:
        return [line for name, line in ledger.own_lines.items() if line.place is None and name.startswith(prefixes)]

    groups = {
        "What each link adds to the cost": ledger.under("chain"),
        "What each link adds to the carbon intensity": ledger.under("chain_emissions"),
        "Energy left after each link": ledger.under("chain_energy"),
        "Amounts from the suppliers": ledger.under("chain_demand"),
        "Legs": starting("transport.", "leg.", "delivered_share", "delivered_amount"),
        "Allocation to co-products": starting("allocation", "share_by.", "lcop_by."),
    }
    return {title: lines for title, lines in groups.items() if lines}
