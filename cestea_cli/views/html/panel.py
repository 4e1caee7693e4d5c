"""The what-if panel: the data of its plants and controls, and its script."""

import base64
import hashlib
import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.studies.breakdown import Driver, largest_drivers, nonzero
from cestea_cli.views.blocks import printable
from cestea_cli.views.html.controls import Control, controls_of
from cestea_cli.views.html.model import PageModel
from cestea_cli.views.labels import describe_group, spelled_out
from cestea_cli.views.numbers import Scale, scale_for
from cestea_cli.views.pages.summary import key_lines

_SCRIPT_FILES = ("operations", "evaluator", "elements", "explanation", "controls", "figures", "panel")
"""Each after those that it imports."""
_OFFERED, _OFFERED_FIXED, _MOST_PARTS, _MOST_VALUES_OFFERED = 8, 6, 8, 4
_MOST_LINES = 40_000
_MINOR_FIGURES = ("roi", "discounted_payback")
_PRICE = "product.price"
"""Always offered, since it moves the returns although it does not move the cost."""


def too_large(plant: CostedPlant) -> str:
    """Return the reason why a plant gets no panel, or nothing if it gets one."""
    if (lines := len(plant.ledger.lines)) <= _MOST_LINES:
        return ""
    return f"This page has no what-if panel, because its model of {lines:,} lines would be too slow in a browser."


@cache
def script() -> str:
    """Return the script's files as one module. They share its scope, so they need no imports of each other."""
    sources = ((Path(__file__).parent / "script" / f"{name}.js").read_text("utf-8") for name in _SCRIPT_FILES)
    return re.sub(r"^import [^;]*;\n", "", "\n".join(sources), flags=re.MULTILINE)


class Panel:
    """Collects one plant, or the variants of a comparison. It keeps their data, but not the plants."""

    def __init__(self, names: Sequence[str] = ("",)) -> None:
        """`names` are those of the plants that will be added, in their order."""
        self.remark = ""
        self.ranking: dict[str, Any] | None = None
        self._names = list(names)
        self._variants: list[str] = []
        self._controls: dict[tuple[str, float | str, str], list[tuple[int, Control]]] = {}

    @property
    def script(self) -> str:
        return script()

    @property
    def script_hash(self) -> str:
        """The page's security policy lets this script run, and no other."""
        return f"sha256-{base64.b64encode(hashlib.sha256(script().encode()).digest()).decode()}"

    def add(
        self, plant: CostedPlant, ranked: Callable[[CostedPlant], Expr] | None = None, basis_fixed: str = ""
    ) -> None:
        """Add a plant. In a comparison, `ranked` returns the value by which a plant is ranked.

        `basis_fixed` is the reason, if there is one, why cost indices and exchange rates cannot be changed.
        """
        model = PageModel(plant)
        plant = model.plant
        figures, parts = _figures(plant), _parts(plant)
        goal = figures[0] if ranked is None else ranked(plant)
        controls = controls_of(model, goal)
        for control in controls:
            if basis_fixed and control.path.startswith(("basis.cost_index.", "basis.exchange_rates.", "exchange.")):
                control.fixed = basis_fixed
        changeable = {control.path: (control.factor, control.unit) for control in controls if not control.fixed}
        data, (goal_at, *parts_at) = model.data(changeable, [goal, *(part.cost for part in parts)])
        variant = {
            "name": printable(self._names[len(self._variants)]),
            "figures": [_figure(plant, line) for line in figures],
            "parts": [{"line": part.line.name, "node": at} for part, at in zip(parts, parts_at, strict=True)],
            "ranked": None if ranked is None else goal_at,
            "model": data,
        }
        for control in controls:
            key = control.path, control.value or control.written, control.unit
            self._controls.setdefault(key, []).append((len(self._variants), control))
        self._variants.append(_as_json(variant))

    def rank_by(self, line: str, label: str, scale: Scale, higher_is_better: bool) -> None:
        self.ranking = {
            "line": line,
            "label": printable(label),
            "scale": scale._asdict(),
            "higherIsBetter": higher_is_better,
        }

    def data(self) -> Iterator[str]:
        """Yield the panel's JSON in pieces."""
        yield f'{{"ranking":{_as_json(self.ranking)},"controls":{_as_json(self._control_data())},"variants":['
        for at, variant in enumerate(self._variants):
            yield from (",", variant) if at else (variant,)
        yield "]}"

    def _control_data(self) -> list[dict[str, Any]]:
        """Return the controls, the most important first. Variants that have the same value share a control."""
        groups: dict[str, list[list[tuple[int, Control]]]] = {}
        for (path, _, _), members in self._controls.items():
            groups.setdefault(path, []).append(members)
        effects = {path: sum(one.effect for members in own for _, one in members) for path, own in groups.items()}
        room = {False: _OFFERED, True: _OFFERED_FIXED}
        entries = []
        for path in sorted(groups, key=lambda path: -round(effects[path], 9)):
            has_room = {is_fixed: path == _PRICE or (effects[path] > 0 and left > 0) for is_fixed, left in room.items()}
            for members in groups[path]:
                entry = self._entry(members, has_rivals=len(groups[path]) > 1)
                entry["isOffered"] = has_room[bool(entry["fixed"])] and len(groups[path]) <= _MOST_VALUES_OFFERED
                room[bool(entry["fixed"])] -= entry["isOffered"]
                entries.append(entry)
        return entries

    def _entry(self, members: list[tuple[int, Control]], has_rivals: bool) -> dict[str, Any]:
        control, positions = members[0][1], [position for position, _ in members]
        fixed = next((one.fixed for _, one in members if one.fixed), "")
        if fixed and not all(one.fixed for _, one in members):
            fixed = f"in {describe_group(self._names, [at for at, one in members if one.fixed])}, {fixed}"
        texts = {"label": control.label, "fixed": fixed, "written": control.written if fixed else ""}
        texts["scope"] = (
            describe_group(self._names, positions) if has_rivals or len(positions) < len(self._names) else ""
        )
        numbers = {"value": control.value, "factor": control.factor, "slider": control.slider, "variants": positions}
        return {"path": control.path, "unit": control.unit, **numbers} | {
            key: printable(text) for key, text in texts.items()
        }


def _as_json(data: object) -> str:
    """Return JSON that cannot end the script element around it."""
    return json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _figures(plant: CostedPlant) -> list[Line]:
    """Return the figures that follow the controls, the headline first."""
    ledger = plant.ledger
    names = ["delivered_cost", plant.headline, *(line.name for line in key_lines(plant)), "fci", "tci"]
    return [ledger[name] for name in dict.fromkeys(names) if name in ledger and name not in _MINOR_FIGURES]


def _figure(plant: CostedPlant, line: Line) -> dict[str, Any]:
    span = plant.ledger.span(line)
    scale = scale_for(span[:3] if math.isfinite(span.mean) and span.mean else [10], span.unit, line.name)
    label = spelled_out(line.label) + (", without suppliers" if plant.suppliers and line.name in ("fci", "tci") else "")
    return {"line": line.name, "label": printable(label), "scale": scale._asdict()}


def _parts(plant: CostedPlant) -> list[Driver]:
    """Return the parts that build up the headline: the links of a chain, or else the largest costs."""
    ledger = plant.ledger
    if links := ledger.under("chain"):
        return [Driver(line, line) for line in links]
    if "lcop" in ledger:
        shipping = [ledger["shipping"]] if "shipping" in ledger and "delivered_cost" in ledger else []
        return [*largest_drivers(plant, _MOST_PARTS), *(Driver(line, line) for line in shipping)]
    capital = sorted(nonzero(ledger.under("capital")), key=lambda line: -abs(line.mean))
    return [Driver(line, line) for line in capital[:_MOST_PARTS]]
