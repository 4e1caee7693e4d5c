"""The library's emission factors: grids, fuels, and the fossil products that a plant may replace."""

from functools import cache
from typing import NamedTuple

from cestea_cli.plant import data_files
from cestea_cli.plant.library.entries import Entry

COVERS = {
    "grid": "electricity grid, life cycle of generation",
    "fossil_combustion": "combustion only, fossil CO2",
    "biogenic_combustion": "combustion only, biogenic CO2",
    "supply": "supply, without combustion",
    "plant": "the plant's own emissions, without combustion of the product",
    "supply_and_use": "fossil comparator: supply and combustion",
}
_EMBER = "Ember, Yearly Electricity Data (2026), processed by Our World in Data"


class EmissionFactor(NamedTuple):
    """`covers` is a key of `COVERS`. `lhv` is the heating value that the source states, if any."""

    entry: Entry
    covers: str
    lhv: str = ""

    @property
    def value(self) -> str:
        return self.entry.fields["emission_factor"]


@cache
def emission_factors() -> dict[str, EmissionFactor]:
    factors = [*map(_fuel, data_files.rows("emission_factors")), *map(_grid, data_files.rows("grid_emission_factors"))]
    return {factor.entry.id: factor for factor in factors}


def catalogue_entries() -> list[Entry]:
    return [factor.entry for factor in emission_factors().values()]


def _fuel(row: data_files.Row) -> EmissionFactor:
    spread = f"The source's range is {row['low']} to {row['high']} {row['unit']}." if row["low"] else ""
    entry = Entry(
        row["id"],
        "emission_factor",
        f"{row['subject']}: {COVERS[row['covers']]}",
        {"emission_factor": f"{row['value']} {row['unit']}"},
        row["source"],
        f"second-hand, from {row['transcribed_from']}",
        f"{row['note']} {spread}".strip(),
    )
    return EmissionFactor(entry, row["covers"], row["lhv_mj_per_kg"] and f"{row['lhv_mj_per_kg']} MJ/kg")


def _grid(row: data_files.Row) -> EmissionFactor:
    entry = Entry(
        row["id"],
        "emission_factor",
        f"{row['region']}, {row['year']}: {COVERS['grid']}",
        {"emission_factor": f"{row['g_co2e_per_kwh']} g/kWh"},
        _EMBER,
        "second-hand, from a public copy of Our World in Data's download",
        "The yearly mean of the region's own generation, without imports and losses. It is not a regulatory value.",
    )
    return EmissionFactor(entry, "grid")
