"""When the capital is spent: the share of each year of construction, for the plant and for single items."""

from cestea_cli.costing.economics import Economics, construction_years
from cestea_cli.ledger.expression import Expr, absolute, ceil, compare, constant, maximum, minimum, total
from cestea_cli.plant.over_time.timeline import Yearly, timeline_of
from cestea_cli.plant.reading.nodes import Items
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.unit import ONE

_MOST_YEARS = 20


class Construction:
    """`shares` are the plant's, by year, and `of_items` those of the items with a construction time of their own.

    Construction ends with the year `startup`, which is 0, or 1 if production starts in that year. A payment at the
    start of a year stands in the row of the year before: `lead` is 1 then. Payments are in the rows from `first`, which
    a study may move within `years`, to `last`.
    """

    def __init__(self, economics: Economics, finance: InputBlock) -> None:
        self.timeline = timeline = timeline_of(finance)
        self.startup = 1 if timeline.conventions["production_starts"] == "in_last_year_of_spending" else 0
        self.lead = 1 if timeline.conventions["capital_paid"] == "start_of_year" else 0
        self.last = self.startup - self.lead
        self._durations: list[Expr] = []
        self.shares = self._of_plant(economics, finance)
        equipment = timeline.root.section("equipment")
        timed = [name for name in equipment.node if "construction_time" in equipment.node.block(name)]
        self.of_items = {name: self._at_even_pace(equipment.section(name), "construction_time") for name in timed}
        self.first = self.last + 1 - (maximum(*self._durations) if timed else self._durations[0])
        self.years = range(
            min(0, *(min(shares) for shares in (self.shares, *self.of_items.values()))), self.startup + 1
        )

    def if_first(self, year: int, amount: Expr) -> Expr:
        """Return the amount if spending begins in this year, and otherwise nothing."""
        is_first = compare("==", self.first, year)
        return is_first if is_first.is_constant and not is_first.value else amount * is_first

    def _of_plant(self, economics: Economics, finance: InputBlock) -> Yearly:
        if isinstance(finance.node.get("construction"), Items):
            return self._listed(finance)
        if "construction" in finance:
            return self._at_even_pace(finance, "construction")
        if "construction_time" in economics:
            finance.inputs.assumed["finance.construction"] = "the construction time"
            return self._at_even_pace(economics, "construction_time")
        finance.inputs.assumed["finance.construction"] = "one year"
        self._durations.append(constant(1))
        return {self.last: constant(1)}

    def _listed(self, finance: InputBlock) -> Yearly:
        shares = finance.numbers("construction")
        spent = total(shares, ONE)
        message, fix = "the shares do not add up to 100 %", "list the share of FCI of each year of construction"
        holds = absolute(spent - 1) < 1e-6
        finance.check(holds, "construction", "range", message, fix, detail=lambda: f"{100 * spent.mean:g} %")
        self._durations.append(constant(len(shares)))
        return dict(enumerate(shares, self.last + 1 - len(shares)))

    def _at_even_pace(self, block: InputBlock, key: str) -> Yearly:
        """Spread the spending evenly over a time that ends with the last year: 18 months give 1/3 and 2/3."""
        time = maximum(written := construction_years(block, key), 1)
        self.timeline.construction_times.append(time)
        self._durations.append(whole_years := ceil(time))
        count = round(whole_years.mean) if self.timeline.horizon is None else _MOST_YEARS
        message = f"the calculation by year covers at most {count} years of construction"
        block.check(whole_years <= count, key, "limit", message, "write the longest time in the plant file")
        shares = {self.last - ago: maximum(0, minimum(1, time - ago)) / time for ago in reversed(range(count))}
        if self.lead:
            # What takes no time to build is paid for at start-up.
            shares |= {self.last: shares[self.last] * (written > 0), self.startup: compare("==", written, 0)}
        return shares
