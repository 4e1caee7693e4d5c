"""Warnings and notes about the library entries and technologies that a plant uses."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cestea_cli.ledger.expression import any_of, minimum
from cestea_cli.plant.library.entries import literature_rows
from cestea_cli.plant.values.input_block import InputBlock

if TYPE_CHECKING:
    from cestea_cli.costing.equipment.technology import TechnologyItem


def warn_about_rows(sources: Sequence[InputBlock]) -> None:
    """Report an item's literature costs that are suspect, or that come from the same original estimate."""
    named = {source.text("library"): source for source in sources if source.by_user("library")}
    for name, source in named.items():
        row = literature_rows()[name]
        if row["warning"]:
            source.warn("library", "doubtful-source", row["warning"], "use another source")
        if row["caution"]:
            source.warn("library", "source-caution", f"{name}: {row['caution']}", severity="note")
        if row["rests_on"] in named:
            message = f"{name} is based on the same estimate as {row['rests_on']}, so they are one source, not two"
            source.warn("library", "same-source", message, severity="note")


def warn_about_technologies(equipment: InputBlock, items: Sequence["TechnologyItem"]) -> None:
    def note(code: str, message: str, chosen: Sequence["TechnologyItem"]) -> None:
        if names := dict.fromkeys(item.technology.id for item in chosen):
            equipment.warn(None, code, message.format(", ".join(names)), severity="note")

    note(
        "one-source",
        "the library has one source only for {}; min and max are at most its publisher's own range",
        [item for item in items if len(item.technology.sources) == 1 == len(item.kept)],
    )
    note(
        "no-projection",
        "the central cost is the same in every technology year for {}",
        [item for item in items if not item.technology.years and item.is_projected],
    )
    for item in items:
        _warn_about_item(item, items)


def _warn_about_item(item: "TechnologyItem", items: Sequence["TechnologyItem"]) -> None:
    block, technology = item.block, item.technology
    if technology.caution:
        block.warn("technology", "source-caution", technology.caution, severity="note")
    if technology.years and item.year < technology.years[0]:
        message = f"its first cost is a projection for {technology.years[0]}, which is used for {item.year}"
        block.warn("technology", "early-year", message, severity="note")
    if "learning" in block and technology.years and item.is_projected:
        message = f"the cost for {item.year} already includes learning, so count the growth from that year"
        block.warn("learning", "learning-twice", message, severity="note")
    if technology.needs and all(other.technology.id != technology.needs for other in items):
        message = f"its cost does not include {technology.needs}"
        fix = f"unless another item covers that, add one with technology: {technology.needs}"
        block.check(item.capacity <= 0, "technology", "not-included", message, fix, "note")
    _check_evidence(item)
    for other in items:
        if other.technology.id in technology.includes:
            message = f"its cost includes a {other.technology.id}; '{other.block.id}' should be an additional one"
            block.warn("technology", "included", message, severity="note")


def _check_evidence(item: "TechnologyItem") -> None:
    """Note a size beyond those for which the technology's default sources are evidence."""
    evidence = item.technology.evidence
    if not evidence or not set(item.kept) & set(item.technology.sources):
        return
    if "min" in evidence:
        holds = any_of(item.capacity <= 0, item.capacity >= item.as_capacity(evidence["min"]))
        message = f"the sources do not cover a size below {evidence['min']}: {evidence['reason']}"
    else:
        train = item.capacity if item.largest is None else minimum(item.capacity, item.largest)
        holds = train <= item.as_capacity(evidence["max"])
        message = f"the sources do not cover a size above {evidence['max']}: {evidence['reason']}"
    item.block.check(holds, "scale", "beyond-evidence", message, "", "note")
