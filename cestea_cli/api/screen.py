"""`screen`: capital from a block diagram, before there is an equipment list."""

from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Study
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.screen import screening_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Screening(Study, Drawn):
    """One row for each early estimate."""

    def __init__(self, plant: CostedPlant) -> None:
        super().__init__(plant)
        assert plant.screening is not None
        self._found = plant.screening

    def __repr__(self) -> str:
        return f"<Screening of {self._plant.name}>"

    def view(self) -> View:
        return screening_view(self._plant, self._found)

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.costs import screening_chart

        return screening_chart(self._plant, self._found)


def screen(plant: PlantLike) -> Screening:
    """Estimate the plant's capital by every screening method that its inputs allow."""
    return Screening(build_plant(document_of(plant), screen=True))
