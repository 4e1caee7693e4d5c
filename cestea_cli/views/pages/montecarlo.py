"""The outcome of a Monte Carlo run."""

from collections.abc import Iterator
from typing import Any

from cestea_cli.ledger.operations import Value
from cestea_cli.studies.evaluator import Outcome
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo, SimulationData, StatisticsData
from cestea_cli.units.numbers import headed
from cestea_cli.views.blocks import Bar, Figure, Page, Paragraph, Segment, Table, View
from cestea_cli.views.formats.json import number
from cestea_cli.views.labels import path_label
from cestea_cli.views.numbers import Scale, amount, percent, scale_for
from cestea_cli.views.pages.plant_tables import heading


def simulation_view(simulation: SimulationData) -> View:
    ledger = simulation.plant.ledger

    def data() -> dict[str, Any]:
        return {
            "name": simulation.plant.name,
            "samples": simulation.samples,
            "valid": simulation.valid,
            "seed": simulation.seed,
            "varied": simulation.varied,
            "lines": {
                found.line.name: _figures(found)
                | {
                    "unit": ledger.unit_of(found.line),
                    "count": found.count,
                    "histogram": {"edges": found.edges, "counts": found.counts},
                }
                for found in simulation.statistics
            },
            "targets": [
                {"line": target.line.name, "at_least" if target.is_floor else "at_most": target.value, "chance": chance}
                for target, chance in simulation.chances
            ],
            "invalid": dict(simulation.invalid),
            "warnings": dict(simulation.warnings),
        }

    def rows() -> Iterator[list[Any]]:
        yield ["line", "unit", "samples", "count", *_figures(simulation.statistics[0]), "target", "chance"]
        for found in simulation.statistics:
            chances: list[tuple[Any, Any]] = [
                (target.value, chance) for target, chance in simulation.chances if target.line is found.line
            ]
            for chance in chances or [("", "")]:
                about = found.line.name, ledger.unit_of(found.line), simulation.samples, found.count
                yield [*about, *_figures(found).values(), *chance]

    def page() -> Page:
        *findings, varied = simulation_blocks(simulation)
        return [heading(simulation.plant), *findings, _histogram(simulation, simulation.statistics[0]), varied]

    return View(page, data, rows)


def _figures(found: StatisticsData) -> dict[str, float | None]:
    figures = {
        "mean": found.mean,
        "standard_deviation": found.deviation,
        "standard_error": found.standard_error,
        "min": found.lowest,
    }
    figures |= {f"p{percentile}": value for percentile, value in found.percentiles.items()} | {"max": found.highest}
    return {key: number(value) for key, value in figures.items()}


def _scale(simulation: SimulationData, found: StatisticsData) -> Scale:
    values = found.percentiles.values()
    return scale_for(values, simulation.plant.ledger.unit_of(found.line), found.line.name).parting(values)


def simulation_blocks(simulation: SimulationData) -> Page:
    ledger, columns = simulation.plant.ledger, simulation.statistics
    scales = [_scale(simulation, found) for found in columns]
    headers = [headed(found.line.label, scale.unit) for found, scale in zip(columns, scales, strict=True)]
    summary = Table(f"{simulation.samples:,} samples, seed {simulation.seed}", ["", *headers], "<" + ">" * len(columns))
    for label, values in (
        ("mean", [found.mean for found in columns]),
        ("standard error", [found.standard_error for found in columns]),
        ("standard deviation", [found.deviation for found in columns]),
        *(
            (f"P{percentile}", [found.percentiles[percentile] for found in columns])
            for percentile in columns[0].percentiles
        ),
    ):
        finer = [scale._replace(decimals=scale.decimals + (label == "standard error")) for scale in scales]
        cells = (
            Figure(scale(value), found.line.name) for scale, value, found in zip(finer, values, columns, strict=True)
        )
        summary.add(label, *cells, tone="strong" if label == "mean" else "")
    page: Page = [summary]
    for target, chance in simulation.chances:
        goal = (
            f"{'at least' if target.is_floor else 'at most'} "
            f"{amount(target.value, ledger.unit_of(target.line), target.line.name)}"
        )
        page.append(Paragraph(f"The chance that {target.line.label} is {goal}: {percent(chance)}", "strong"))
    page += [Paragraph(text, "bad") for text in left_out(simulation)]
    return [*page, _varied(simulation)]


def _varied(simulation: SimulationData) -> Table:
    table = Table("What was varied, and nothing else", ["", ""], "<<")
    items = {f"equipment.{item.section.id}.sources": item for item in simulation.plant.items}
    for path, description in simulation.varied.items():
        sources = "; ".join(source.label for source in items[path].sources) if path in items else ""
        table.add(path_label(simulation.plant, path), f"one of {sources}" if sources else description)
    return table


def left_out(simulation: SimulationData) -> list[str]:
    texts = [
        f"{count:,} of {simulation.samples:,} samples are invalid and left out: {reason}"
        for reason, count in simulation.invalid.items()
    ]
    undefined = ((found.line.name, simulation.valid - found.count) for found in simulation.statistics)
    return texts + [
        f"{name} has no single value in {count:,} samples, which its statistics leave out"
        for name, count in undefined
        if count
    ]


def _histogram(simulation: SimulationData, found: StatisticsData) -> Table:
    scale = _scale(simulation, found).parting(found.edges[:2])
    table = Table(f"Histogram of {found.line.label}", [headed("from", scale.unit), "samples", ""], ">><")
    for edge, count in zip(found.edges, found.counts, strict=False):
        table.add(scale(edge), percent(count / found.count), Bar((Segment(0, count / max(found.counts)),), 44))
    return table


def sample_headings(study: MonteCarlo) -> list[str]:
    inputs = [headed(entry.line.name, study.plant.ledger.unit_of(entry.line)) for entry in study.uncertain]
    draws = [f"equipment.{item.section.id}.sources" for item in study.items]
    return [*inputs, *draws, *(headed(line.name, study.plant.ledger.unit_of(line)) for line in study.lines), "problem"]


def sample_rows(inputs: list[Value], outcome: Outcome) -> Iterator[tuple[Any, ...]]:
    problems = [""] * len(inputs[0])
    for reason, where in outcome.errors:
        for point in where.nonzero()[0].tolist():
            problems[point] = reason
    return zip(*(column.tolist() for column in (*inputs, *outcome.values)), problems, strict=True)
