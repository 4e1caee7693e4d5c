"""A technology's sources side by side, with its figures and the YAML to paste."""

from collections.abc import Iterator
from typing import Any

from cestea_cli.ledger.lines import SpanData
from cestea_cli.plant.library.technologies import source_note
from cestea_cli.studies.catalogue.comparison import Comparison, Costs
from cestea_cli.studies.catalogue.index import source_entry, technology_entry
from cestea_cli.units.numbers import figure
from cestea_cli.views.blocks import Bullets, Heading, Page, Paragraph, Table, Verbatim, View
from cestea_cli.views.formats.json import number, span_data
from cestea_cli.views.numbers import Scale, scale_for
from cestea_cli.views.pages.library.listing import entries_view, technology_snippet

_ALL = "All sources"
_SCOPES = {"fci": "FCI", "installed": "installed cost", "purchased": "purchased cost"}


def technology_view(comparison: Comparison) -> View:
    plain = entries_view([technology_entry(comparison.technology)], list)

    def data() -> dict[str, Any]:
        found: dict[str, Any] = plain.data()
        found["entries"][0]["snippet"] = _snippet(comparison)
        return found | {"comparison": _data(comparison)}

    return View(lambda: _page(comparison), data, lambda: _rows(comparison, *plain.rows()))


def _snippet(comparison: Comparison) -> str:
    technology = comparison.technology
    measure = technology.flows[0].measure if comparison.setting.scale is None else ""
    return technology_snippet(technology, comparison.scale, comparison.year, measure)


def _page(comparison: Comparison) -> Page:
    technology = comparison.technology
    remarks = [technology.note, technology.caution and f"{technology.caution.capitalize()}."]
    if len(technology.sources) == 1:
        remarks.append("The library has one source only for it.")
    if not technology.years:
        remarks.append("Its central cost is the same in every technology year.")
    page: Page = [Heading(technology.name, f"technology {technology.id}")]
    if any(remarks):
        page.append(Paragraph(" ".join(filter(None, remarks))))
    page.append(_side_by_side(comparison))
    if technology.years:
        page.append(_by_year(comparison))
    if technology.named_figures():
        page.append(_figures(comparison))
    page += [_sources(comparison), Paragraph("Ready to paste:", "strong"), Verbatim(_snippet(comparison))]
    return [*page, Paragraph(f"The scale is the {', or the '.join(technology.ways_to_size)}.", "faint")]


def _specific_scale(comparison: Comparison) -> Scale:
    mean = comparison.specific(comparison.costs.overall.mean, comparison.costs)
    return Scale(1, comparison.specific_unit, 0).showing(mean, 3)


def _side_by_side(comparison: Comparison) -> Table:
    costs, flow, specific = comparison.costs, comparison.technology.flows[0], _specific_scale(comparison)
    whole = scale_for([costs.overall.mean], costs.overall.unit)
    title = f"FCI for {figure(costs.size)} {flow.unit} of {flow.measure}, technology of {comparison.year}"
    table = Table(title, [specific.unit, "low", "central", "high", whole.unit, "grade"], "<>>>><")

    def cells(span: SpanData) -> list[str]:
        low, central, high = (specific(comparison.specific(cost, costs)) for cost in span[:3])
        return ["", central, "", whole(span.mean)] if low == high else [low, central, high, whole(span.mean)]

    for name, span in costs.by_source.items():
        grade, is_kept = source_entry(comparison.technology.sources[name]).grade, name in costs.kept
        label = comparison.labels[name] + ("" if is_kept else ", too far in size")
        table.add(label, *cells(span), grade, tone="" if is_kept else "faint")
    if len(costs.by_source) > 1:
        table.add(f"{_ALL}: min, mean, max", *cells(costs.overall), tone="strong")
    table.caption = f"In {comparison.money}, by the CEPCI."
    if any(source.scope != "fci" for source in comparison.plant.items[0].sources):
        table.caption += " A purchased or installed cost is brought to FCI by the method cestea."
    return table


def _by_year(comparison: Comparison) -> Table:
    years, specific = comparison.by_year, _specific_scale(comparison)
    table = Table("Central FCI by technology year", [specific.unit, *map(str, years)], "<" + ">" * len(years))
    for name, label in comparison.labels.items():
        mark = " *" if name in comparison.technology.followers else ""
        table.add(label + mark, *(specific(comparison.specific(c.by_source[name].mean, c)) for c in years.values()))
    if len(comparison.labels) > 1:
        means = (specific(comparison.specific(costs.overall.mean, costs)) for costs in years.values())
        table.add("Mean", *means, tone="strong")
    if comparison.technology.followers:
        table.caption = "* A cost of one year, which cestea projects along the first source's trend."
    return table


def _figures(comparison: Comparison) -> Table:
    technology = comparison.technology
    table = Table(f"Figures of {comparison.year}, for formulas", ["technology.ITEM.", "", "", ""], "<><<")
    for name, series in technology.named_figures().items():
        table.add(name, figure(series.at(comparison.year)), series.unit, series.about)
    table.caption = f"From {source_entry(technology.main_source).label}. ITEM is the item's id."
    return table


def _sources(comparison: Comparison) -> Bullets:
    technology, described = comparison.technology, []
    for source in comparison.plant.items[0].sources:
        entry = source_entry(technology.sources[source.id])
        row = f", as {entry.id}" if entry.kind == "equipment" else ""
        note = source_note(technology, source.id)
        described.append(f"{source.id}: {entry.citation}; {_SCOPES[source.scope]}{row}. {note}".strip())
    return Bullets("Sources", described)


def _costs_data(comparison: Comparison, span: SpanData, costs: Costs) -> dict[str, Any]:
    ends = {
        end: number(comparison.specific(cost, costs)) for end, cost in zip(SpanData._fields, span[:3], strict=False)
    }
    return {"fci": span_data(span), "specific_fci": ends | {"unit": comparison.specific_unit}}


def _data(comparison: Comparison) -> dict[str, Any]:
    costs, technology, basis = comparison.costs, comparison.technology, comparison.plant.basis
    sources = [
        {"id": source.id, "label": source.label, "scope": source.scope, "counts": source.id in costs.kept}
        | {"grade": source_entry(technology.sources[source.id]).grade, "citation": source.citation}
        | {"note": source_note(technology, source.id)}
        | _costs_data(comparison, costs.by_source[source.id], costs)
        for source in comparison.plant.items[0].sources
    ]
    figures = technology.named_figures().items()
    return {
        "basis": {"currency": basis.currency, "year": basis.year, "technology_year": comparison.year},
        "capacity": {"value": costs.size, "unit": technology.flows[0].unit, "measure": technology.flows[0].measure},
        **_costs_data(comparison, costs.overall, costs),
        "sources": sources,
        "by_year": {str(year): span_data(each.overall) for year, each in comparison.by_year.items()},
        "figures": {name: {"value": s.at(comparison.year), "unit": s.unit, "about": s.about} for name, s in figures},
    }


def _rows(comparison: Comparison, header: list[Any], entry: list[Any]) -> Iterator[list[Any]]:
    """Yield one row for each source and year, starting with the columns that every entry has."""
    flow, basis = comparison.technology.flows[0], comparison.plant.basis
    ends = [f"fci_{end} [{basis.currency}_{basis.year}]" for end in ("low", "central", "high")]
    yield [*header, "source", "source_label", "technology_year", f"{flow.measure} [{flow.unit}]", *ends, "counts"]
    for year, costs in comparison.by_year.items():
        for name, span in costs.by_source.items():
            yield [*entry, name, comparison.labels[name], year, costs.size, *span[:3], int(name in costs.kept)]
