"""`sensitivity` and `sobol`: which inputs move a line most."""

from typing import TYPE_CHECKING

from cestea_cli.api.base import Column, Drawn, Study, checked_seed
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import input_error, located
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.uncertainty.sensitivity import Tornado, build_for_swings, tornado
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.sensitivity import sobol_view, tornado_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from cestea_cli.studies.uncertainty.sensitivity import SobolStudy


class Sensitivity(Study, Drawn):
    """One row for each input, the largest swing first. `base` is the line as written, in `unit`."""

    def __init__(self, plant: CostedPlant, found: Tornado, top: int) -> None:
        super().__init__(plant)
        self._found, self._top = found, top
        self.line, self.base, self.unit = found.line.name, found.line.mean, plant.ledger.unit_of(found.line)

    def __repr__(self) -> str:
        swings = self._found.swings
        return f"<Sensitivity of {self.line} to {len(swings):,} inputs, most to {swings[0].input.name}>"

    def view(self) -> View:
        return tornado_view(self._found, self._top)

    def _read_columns(self) -> dict[str, Column]:
        columns = super()._read_columns()
        return columns | {name: (columns[name][0], self.unit) for name in ("low", "high", "swing", "base")}

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.studies import tornado_chart

        return tornado_chart(self._found, self._top)


class SobolIndices(Study, Drawn):
    """One row for each input, with its first-order and total index and their 95 % intervals."""

    def __init__(self, plant: CostedPlant, found: "SobolStudy") -> None:
        super().__init__(plant)
        self._found, self.line = found, found.line.name

    def __repr__(self) -> str:
        return f"<SobolIndices of {self.line} for {len(self._found.indices):,} inputs>"

    def view(self) -> View:
        return sobol_view(self._found)

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.studies import sobol_chart

        return sobol_chart(self._found)


@located(None)
def sensitivity(
    plant: PlantLike,
    line: str | None = None,
    *,
    percent: float | None = None,
    top: int = 12,
    progress: Advance = no_progress,
) -> Sensitivity:
    """Move one input at a time, by ± `percent` or else over its declared uncertainty. `top` limits what is shown."""
    if not isinstance(line, str | None):
        raise TypeError('expected the name of a line, as in sensitivity(plant, "lcop", percent=20)')
    costed = build_for_swings(document_of(plant), share := _share(percent))
    return Sensitivity(costed, tornado(costed, line, share, progress), max(top, 1))


@located(None)
def sobol(
    plant: PlantLike,
    line: str | None = None,
    *,
    percent: float | None = None,
    samples: int = 4096,
    seed: int = 1,
    progress: Advance = no_progress,
) -> SobolIndices:
    """Estimate each input's share of the line's variance. `samples` is rounded up to a power of two."""
    from cestea_cli.studies.uncertainty import sensitivity as study

    costed = build_for_swings(document_of(plant), share := _share(percent))
    return SobolIndices(costed, study.sobol(costed, line, share, max(int(samples), 16), checked_seed(seed), progress))


def _share(percent: float | None) -> float | None:
    if isinstance(percent, str):
        raise TypeError("expected the percentage as a number, as in percent=20")
    if percent is not None and not 0 < percent < 100:
        raise input_error("usage", f"the percentage must be above 0 and below 100, not {percent:g}", "write it like 20")
    return None if percent is None else percent / 100
