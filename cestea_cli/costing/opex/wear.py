"""How parts age: by the calendar, or by their operating hours as these add up year by year."""

from itertools import accumulate
from typing import NamedTuple

from cestea_cli.costing.economics import Economics
from cestea_cli.ledger.expression import Expr, ceil, floor, maximum, minimum, total
from cestea_cli.plant.over_time.timeline import Timeline, Yearly, timeline_of
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE


class Life(NamedTuple):
    """`years` is a part's life at its mean hours, and `wear` is the share of that life that it uses per year.

    The wear changes by year if the life is in hours and the hours do.
    """

    years: Expr
    wear: Expr
    is_in_hours: bool


def read_life(economics: Economics, block: InputBlock, key: str, runs_with: InputBlock) -> Life:
    """Read a life in calendar years, or in the operating hours of the item `runs_with`."""
    life, timeline = block.number(key), timeline_of(block)
    if not life.fits("h"):
        return Life(life.to("a"), (1 / life).to("1/a"), False)
    mean_hours = hours = economics.full_load_hours(runs_with)
    if timeline.changes(hours):
        in_operation = (timeline.at(hours, year) * timeline.operating(year) for year in timeline.years)
        mean_hours = total(in_operation) / timeline.lifetime
    return Life((life / mean_hours).to("a"), (hours / life).to("1/a"), True)


def yearly_wear(timeline: Timeline, life: Life) -> Yearly:
    """Return the share of a life that each whole year uses."""
    return {year: timeline.at(life.wear, year).relabel(ONE) for year in timeline.years}


def write_ages(timeline: Timeline, name: str, used: Yearly) -> Yearly:
    """Write how many lives a part has used by the end of each year."""

    def add(age: Expr, year: int) -> Expr:
        return timeline.line(f"lives_used.{name}", year, age + used[year], f"Lives used of {name}")

    start = total(())
    return dict(enumerate(accumulate(used, add, initial=start)))


def purchases_until(ages: Yearly) -> Yearly:
    """Return how often a part has been bought again by the end of each year. None is bought on the last day."""
    most = maximum(ceil(ages[max(ages)]) - 1, 0)
    return {year: minimum(floor(age), most) for year, age in ages.items()}
