"""A plant's ledger as data for the page's evaluator. script/types.d.ts describes the format."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from cestea_cli import limits
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import InputError, Place
from cestea_cli.ledger import operations as ops
from cestea_cli.ledger.expression import Expr, reachable
from cestea_cli.ledger.lines import Bounds, Check, Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.ledger.root_finding import RootOperation
from cestea_cli.ledger.solver_calls import SolverOperation
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.reading.overrides import Override, derive
from cestea_cli.studies.evaluator import all_items, path_of, timelines_of
from cestea_cli.views.blocks import printable
from cestea_cli.views.citations import without_folder
from cestea_cli.views.findings import in_brief
from cestea_cli.views.formula_text import general_formula

NEEDS_DISPATCH = "it changes the hourly operation, which only cestea can solve again."
_NEEDS_SOLVER = "it enters a calculation that only cestea can repeat, such as a pinch analysis."
_NEEDS_REBUILD = "it changes the structure of the model, which only cestea can build again."
_LEAST_HORIZON, _MOST_COST_FACTORS, _MOST_LINES_TO_REBUILD = 40, 20, 20_000


class PageModel:
    """`plant` gives the same results as the report's, but has more that a reader can change, where that is cheap.

    It has extra years for a longer lifetime, and factors on the capital, on a profile of grid prices, and on
    the cost of the largest items that have several sources.
    `fixed` gives the reason for each input that the page cannot change, because it cannot repeat what follows from it.
    """

    def __init__(self, plant: CostedPlant) -> None:
        self.plant, self.fixed = plant, _fixed_inputs(plant)
        timelines, horizon = timelines_of(plant), None
        times = _inputs_of(time for timeline in timelines for time in (timeline.lifetime, *timeline.construction_times))
        if any(line.name not in self.fixed for line in times):
            horizon = max(_LEAST_HORIZON, *(math.ceil(1.5 * timeline.lifetime.mean) for timeline in timelines))
        if (extended := _extended(plant, horizon)) is None:
            # A method's formula may read the default capital factor, but FCI has it only once it is set.
            factors = (f"{one.ledger.prefix}economics.capital_factor" for one in plant.plants)
            paths = [*(line.name for line in times), *(path for path in factors if not _is_set(plant, path))]
            self.fixed = dict.fromkeys(paths, _NEEDS_REBUILD) | self.fixed
        else:
            self.plant, self.fixed = extended, _fixed_inputs(extended)

    def data(
        self, changeable: Mapping[str, tuple[float, str]], further: Sequence[Expr]
    ) -> tuple[dict[str, Any], list[int]]:
        """Return the model, and the positions in it of the `further` nodes.

        `changeable` gives for each input the factor from its value to the number in its field, and the field's unit.
        """
        ledger = self.plant.ledger
        checks = [check for check in ledger.checks if check.diagnostic.severity != "note"]
        graph = _Graph(
            [*ledger.lines.values(), *(check.holds for check in checks), *further],
            [ledger[path] for path in changeable],
        )
        kinds: dict[tuple[Bounds, float, str], int] = {}
        bounded = [
            (name, kinds.setdefault((line.bounds, *changeable.get(name, (1, ledger.unit_of(line)))), len(kinds)))
            for name, line in ledger.lines.items()
            if line.bounds is not None and graph.varies(line)
        ]
        model = {
            "lines": {name: self._line(line, graph.position(line)) for name, line in ledger.lines.items()},
            "bounds": [_bounds(*kind) for kind in kinds],
            "bounded": bounded,
            "checks": [
                (graph.position(check.holds), check.diagnostic.severity == "error", self._message(check))
                for check in checks
                if graph.varies(check.holds) or not check.holds.value.all()
            ],
        }
        positions = [graph.position(node) for node in further]
        return model | {"nodes": graph.nodes}, positions

    def _line(self, line: Line, position: int) -> dict[str, Any]:
        ledger, uses = self.plant.ledger, [used for used in named_in(line) if used is not self.plant.case]
        origins = (without_folder(line.place) if line.place else "", line.citation)
        optional = {
            "formula": printable(general_formula(line, uses, ledger)) if line.args else "",
            "uses": [used.name for used in uses],
            "origin": printable("; ".join(filter(None, origins))),
            "optional": line.may_be_undefined,
        }
        required = {"node": position, "label": printable(line.label), "unit": ledger.unit_of(line)}
        return required | {key: value for key, value in optional.items() if value}

    def _message(self, check: Check) -> str:
        finding = check.diagnostic
        for timeline in timelines_of(self.plant):
            is_horizon = finding.code == "limit" and finding.path == f"{timeline.ledger.prefix}economics.lifetime"
            if is_horizon and (years := len(timeline.years)) < limits.CASH_FLOW_YEARS:
                return f"{finding.path}: this page holds {years} years; only cestea can cost a longer lifetime"
        return printable(in_brief(finding))


def _extended(plant: CostedPlant, horizon: int | None) -> CostedPlant | None:
    """Build the plant with more years and with factors of 1. Return None if that is needless, slow or refused."""
    items = sorted((item for item in all_items(plant) if item.sources[1:]), key=lambda item: -item.purchased.mean)
    paths = [f"{path_of(item)}.cost_factor" for item in items[:_MOST_COST_FACTORS]]
    for one in plant.plants:
        paths += [f"{one.ledger.prefix}economics.capital_factor"] if one.items else []
        price = one.root.node.block("operation").block("grid").block("price")
        paths += [f"{one.ledger.prefix}operation.grid.price.factor"] if "library" in price or "file" in price else []
    place = Place("default", origin="default")
    factors = [Override(path, Text.at("1", place), place) for path in paths if not _is_set(plant, path)]
    if not (factors or horizon) or len(plant.ledger.lines) > _MOST_LINES_TO_REBUILD:
        return None
    try:
        return build_plant(derive(plant.document, (), factors), horizon=horizon)
    except InputError:
        return None


def _is_set(plant: CostedPlant, path: str) -> bool:
    line = plant.ledger.lines.get(path)
    return line is not None and not (line.place and line.place.origin == "default")


def _inputs_of(nodes: Iterable[Expr]) -> list[Line]:
    return [node for node in reachable(nodes) if isinstance(node, Line) and node.is_number]


def _fixed_inputs(plant: CostedPlant) -> dict[str, str]:
    nodes = reachable([*plant.ledger.lines.values(), *(check.holds for check in plant.ledger.checks)])
    unsupported = [node for node in nodes if not _has_javascript(node)]
    dispatches = [node for node in unsupported if isinstance(node.operation, SolverOperation)]
    reasons = {line.name: _NEEDS_SOLVER for line in _inputs_of(unsupported)}
    return reasons | {line.name: NEEDS_DISPATCH for line in _inputs_of(dispatches)}


def _has_javascript(node: Expr) -> bool:
    if isinstance(operation := node.operation, RootOperation):
        return all(map(_has_javascript, _residual_nodes(operation)))
    return operation is None or operation.javascript is not None


def _residual_nodes(search: RootOperation) -> list[Expr]:
    parameters = set(search.parameters)
    return [node for node in reachable([search.residual], parameters) if node not in parameters]


class _Graph:
    """The nodes that depend on the `inputs`, each after its arguments. Any other node is written as a constant."""

    def __init__(self, outputs: Sequence[Expr], inputs: Sequence[Expr]) -> None:
        self.nodes: list[Any] = [_constant(node) for node in inputs]
        self._varying = {node: at for at, node in enumerate(inputs)}
        self._constants: dict[bytes, int] = {}
        for node in reachable(outputs, set(inputs)):
            if node not in self._varying and any(arg in self._varying for arg in node.args):
                self._varying[node] = self._add_step(node)

    def varies(self, node: Expr) -> bool:
        return node in self._varying

    def position(self, node: Expr) -> int:
        if node in self._varying:
            return self._varying[node]
        if (key := node.value.tobytes()) not in self._constants:
            self._constants[key] = len(self.nodes)
            self.nodes.append(_constant(node))
        return self._constants[key]

    def _add_step(self, node: Expr) -> int:
        operation, args = node.operation, [self.position(arg) for arg in node.args]
        if operation is ops.SAME:
            return args[0]
        if isinstance(operation, RootOperation):
            residual = _Graph([operation.residual], operation.parameters)
            self.nodes.append(
                ("root", args, {"result": residual.position(operation.residual), "nodes": residual.nodes})
            )
        else:
            assert operation is not None and operation.javascript is not None
            self.nodes.append((operation.javascript, args))
        return len(self.nodes) - 1


def _number(value: float) -> float | str:
    return value if math.isfinite(value) else "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"


def _constant(node: Expr) -> float | str | Mapping[str, list[float | str]]:
    return {"cases": list(map(_number, node.value.tolist()))} if node.value.ndim else _number(float(node.value))


def _bounds(bounds: Bounds, factor: float, unit: str) -> dict[str, Any]:
    ends = {"low": _number(bounds.low), "high": _number(bounds.high)}
    flags = {"lowIncluded": bounds.low_included, "highIncluded": bounds.high_included, "whole": bounds.whole}
    in_the_field = bounds._replace(low=bounds.low * factor, high=bounds.high * factor)
    return ends | flags | {"rule": in_the_field.rule(unit)}
