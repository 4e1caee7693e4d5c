"""Reading the publishers' figures by year from reference_data/data_sheets.csv."""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

from cestea_cli.plant import data_files

YEARS = (2020, 2025, 2030, 2040, 2050)


class YearlyFigures(NamedTuple):
    """One figure over the years that its publisher gives. `page` is its place in the publication."""

    values: dict[int, float]
    unit: str
    about: str = ""
    page: str = ""

    def at(self, year: int) -> float:
        """Interpolate linearly between the publisher's years. Outside them, return the nearest value.

        >>> cost = YearlyFigures({2030: 650.0, 2040: 500.0}, "EUR/kW")
        >>> cost.at(2020), cost.at(2034), cost.at(2050)
        (650.0, 590.0, 500.0)
        """
        for (start, first), (end, last) in pairwise(self.values.items()):
            if start <= year < end:
                return first + (last - first) * (year - start) / (end - start)
        return self.values[min(self.values) if year < min(self.values) else max(self.values)]

    def text(self, year: int) -> str:
        return f"{self.at(year):.7g} {self.unit}".strip()

    def years_read(self, year: int) -> str:
        """Describe which of the publisher's years give the value for this year."""
        before, after = [known for known in self.values if known <= year], [k for k in self.values if k >= year]
        if before and after and year not in self.values:
            return f"{year}, linear between {before[-1]} and {after[0]}"
        return str(before[-1] if before else after[0])

    def relative_to(self, other: "YearlyFigures") -> "YearlyFigures":
        """Divide this series by another, in the years that this one has."""
        return YearlyFigures({year: value / other.at(year) for year, value in self.values.items()}, "", "", self.page)


class DataSheet(NamedTuple):
    """`figures` are the central values. `bounds` holds the low and high estimates, where there are any."""

    figures: dict[str, YearlyFigures]
    bounds: dict[str, dict[str, YearlyFigures]]


@cache
def sheet(name: str) -> DataSheet:
    found = DataSheet({}, {})
    for row in data_files.grouped_rows("data_sheets", "sheet")[name,]:
        values = {year: float(row[str(year)]) for year in YEARS if row[str(year)]}
        series = YearlyFigures(values, row["unit"], row["about"], row["page"])
        if row["estimate"] == "central":
            found.figures[row["figure"]] = series
        else:
            found.bounds.setdefault(row["figure"], {})[row["estimate"]] = series
    return found
