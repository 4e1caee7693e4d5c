"""`cite`: a methods paragraph for a paper, and its references."""

from cestea_cli.api.base import Study
from cestea_cli.api.plants import PlantLike, document_of
from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import located
from cestea_cli.views.blocks import View
from cestea_cli.views.pages.cite import MethodsText, citation_view


class Citations(Study):
    """The `paragraph` as text and as `latex`, the references as `bibtex`, and a row for each reference."""

    def __init__(self, plant: CostedPlant) -> None:
        super().__init__(plant)
        self._methods = methods = MethodsText(plant)
        self.paragraph, self.latex, self.bibtex = methods.paragraph, methods.latex, methods.bibtex

    def __repr__(self) -> str:
        return f"<Citations {self._plant.name}: {len(self)} references>"

    def view(self) -> View:
        return citation_view(self._methods)


@located(None)
def cite(plant: PlantLike) -> Citations:
    """Describe how the plant was costed: the method, the basis, the assumptions and each source that was used."""
    return Citations(build_plant(document_of(plant)))
