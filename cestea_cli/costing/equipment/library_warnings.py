"""What a plant's author should know about the library entries and technologies that it names."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cestea_cli.plant.library.entries import literature_rows
from cestea_cli.plant.values.input_block import InputBlock

if TYPE_CHECKING:
    from cestea_cli.costing.equipment.technology import TechnologyItem


def remark_on_rows(sources: Sequence[InputBlock]) -> None:
    """The doubts about the literature rows that one item names, and those of them that are one source."""
    named = {source.text("library"): source for source in sources if source.by_user("library")}
    for name, source in named.items():
        row = literature_rows()[name]
        if row["warning"]:
            source.warn("library", "doubtful-source", row["warning"], "use another source")
        if row["caution"]:
            source.warn("library", "source-caution", f"{name}: {row['caution']}", severity="note")
        if row["rests_on"] in named:
            message = f"{name} rests on the same estimate as {row['rests_on']}, so they are one source, not two"
            source.warn("library", "same-source", message, severity="note")


def remark_on_technologies(equipment: InputBlock, items: Sequence["TechnologyItem"]) -> None:
    def note(code: str, message: str, chosen: Sequence["TechnologyItem"]) -> None:
        if names := dict.fromkeys(item.technology.id for item in chosen):
            equipment.warn(None, code, message.format(", ".join(names)), severity="note")

    note(
        "one-source",
        "the library has one source only for {}; min and max are at most its publisher's own range",
        [item for item in items if len(item.technology.sources) == 1],
    )
    note(
        "no-projection",
        "the central cost is the same in every technology year for {}",
        [item for item in items if not item.technology.years and item.is_projected],
    )
    for item in items:
        _remark_on(item, items)


def _remark_on(item: "TechnologyItem", items: Sequence["TechnologyItem"]) -> None:
    section, technology = item.section, item.technology
    if technology.caution:
        section.warn("technology", "source-caution", technology.caution, severity="note")
    if technology.years and item.year < technology.years[0]:
        message = f"its first cost is a projection for {technology.years[0]}, which stands in for {item.year}"
        section.warn("technology", "early-year", message, severity="note")
    if "learning" in section and technology.years and item.is_projected:
        message = f"the cost of {item.year} holds its publisher's learning already, so growth counts from then"
        section.warn("learning", "learning-twice", message, severity="note")
    for other in items:
        if other.technology.id in technology.includes:
            message = f"its cost includes a {other.technology.id}; '{other.section.id}' should be a further one"
            section.warn("technology", "included", message, severity="note")
