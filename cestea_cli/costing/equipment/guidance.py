"""Notes on an item's cost estimate, after the advice of the CESTEA paper (Dossow et al. 2024)."""

import re
from collections.abc import Sequence

from cestea_cli.costing.equipment.sources import Source
from cestea_cli.ledger.expression import Expr, any_of, maximum, minimum, quantity
from cestea_cli.ledger.operations import ROUNDING_SLACK
from cestea_cli.plant.library.entries import literature_rows
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.numbers import figure

_WIDEST_SPREAD = 0.5
_FARTHEST_SIZE = 3
_LARGEST_FLUIDIZED_BED = "50 MW"
_DRY_BIOMASS_LHV = "16.8 MJ/kg"
_FLUIDIZED_BED = re.compile(r"fluidi[sz]ed|(?<![a-z])[bc]fb(?![a-z])")


def describe_spread(low: float, mean: float, high: float) -> str:
    """Describe the deviations from a mean in percent. The text is empty if there are none.

    >>> describe_spread(3.29, 3.89, 4.49), describe_spread(80, 100, 135), describe_spread(5, 5, 5)
    ('±15 %', '-20/+35 %', '')
    """
    below, above = (round(100 * abs(end / mean - 1)) if mean > 0 else 0 for end in (low, high))
    if below != above:
        return f"-{below}/+{above} %"
    return f"±{above} %" if above else ""


def give_guidance(item: InputBlock, sources: Sequence[Source]) -> None:
    if len(sources) > 1:
        _note_wide_spread(item, [source for source in sources if source.allowed.mean])
    if "technology" in item:
        _check_distance_in_size(item, sources)
    _check_fluidized_bed(item, sources)


def _note_wide_spread(item: InputBlock, kept: Sequence[Source]) -> None:
    """Note sources that disagree too much for a mean. The paper's example in section 3.2 averages within ±15 %."""
    costs = [source.purchased.mean for source in kept]
    if len(costs) < 2 or not (mean := sum(costs) / len(costs)) > 0:
        return
    if max(abs(cost / mean - 1) for cost in costs) > _WIDEST_SPREAD:
        low, high = (kept[costs.index(end(costs))].label for end in (min, max))
        spread = describe_spread(min(costs), mean, max(costs))
        message = (
            f"the sources spread by {spread} around their mean, from {low} to {high}, which is too wide for a mean"
        )
        choose = "choose among them with only" if "technology" in item else "keep the ones that fit best"
        item.warn(None, "wide-spread", message, f"check their scope and size, and {choose}", "note")


def _check_distance_in_size(item: InputBlock, sources: Sequence[Source]) -> None:
    """Note a size that is far from every source of a technology, but still within the ten-times rule."""
    ratios = [source.size_ratio for source in sources if source.size_ratio is not None]
    if len(ratios) < len(sources):
        return
    distances = [maximum(ratio, 1 / maximum(ratio, 1e-12)) for ratio in ratios]
    nearest = minimum(*distances)
    holds = any_of(nearest <= _FARTHEST_SIZE, nearest > 10)
    message = "the size is far from that of every source"

    def detail() -> str:
        return f"the nearest differs by a factor of {figure(nearest.mean, 2)}"

    item.check(holds, "scale", "far-in-size", message, "", "note", detail)


def _check_fluidized_bed(item: InputBlock, sources: Sequence[Source]) -> None:
    """Note a fluidized-bed gasifier whose single train exceeds the practical limit of section 2.1.2."""
    words = [item.id, item.name, str(item.node.get("kind", "")), str(item.node.get("technology", ""))]
    words += [literature_rows().get(source.reference, {}).get("unit_operation", "") for source in sources]
    text = " ".join(words).lower()
    if not ("gasif" in text or "biosng" in text) or not _FLUIDIZED_BED.search(text):
        return
    if (fuel := next((size for size in map(_fuel_per_train, sources) if size is not None), None)) is None:
        return
    message = f"CESTEA puts the practical limit of a fluidized-bed gasifier at {_LARGEST_FLUIDIZED_BED} of fuel"
    fix = "give max_scale to cost parallel trains, or consider an entrained-flow gasifier"

    def detail() -> str:
        return f"one train here takes {item.ledger.show(fuel, 3)}"

    holds = fuel <= quantity(_LARGEST_FLUIDIZED_BED) * (1 + ROUNDING_SLACK)
    item.check(holds, None, "large-fluidized-bed", message, fix, "note", detail)


def _fuel_per_train(source: Source) -> Expr | None:
    """Return the fuel input of one train, if the source is sized by a power or by a flow of biomass."""
    context = source.context
    if context.scale is None:
        return None
    train = context.scale if context.trains is None else context.scale / context.trains
    if (power := context.economics.on_design_basis(train, "MW")) is not None:
        return power
    return context.economics.on_design_basis(train * quantity(_DRY_BIOMASS_LHV), "MW")
