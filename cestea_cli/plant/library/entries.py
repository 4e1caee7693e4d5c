"""The library entries that a plant names by id: literature costs, prices, catalysts, stacks and emission factors."""

from functools import cache
from typing import NamedTuple

from cestea_cli.diagnostics import Place, suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock

GRADES = {
    "A": "grade A: read in the publisher's own workbook",
    "B": "grade B: second-hand, with a clear basis",
    "C": "grade C: something is inferred or missing",
}
_SOLID_FUEL_OPERATIONS = ("dryer", "biomass_pretreatment", "torrefaction", "mill", "gasifier")
_SOLID_FUEL_EXPONENT = "0.7"


class Entry(NamedTuple):
    """One library entry. `fields` are keys of a plant file, and `needs` are the keys that the plant must add.

    `label` is a short citation. A cost also has a `scope`, the sizes for which it is `valid`, and a `grade`.
    """

    id: str
    kind: str
    subject: str
    fields: dict[str, str]
    citation: str
    checked: str
    note: str = ""
    needs: tuple[str, ...] = ()
    label: str = ""
    scope: str = ""
    valid: str = ""
    grade: str = ""

    @property
    def cited(self) -> str:
        """The citation, with how well the entry is verified."""
        return f"{self.citation} [{self.checked}]"


@cache
def library(kind: str) -> dict[str, Entry]:
    """Return the entries of one kind: equipment, price, catalyst or stack."""
    if kind == "equipment":
        return {name: _equipment(row) for name, row in literature_rows().items()}
    return {
        name: Entry(
            name, kind, data["subject"], data["fields"], data["citation"], data["checked"], data.get("note", "")
        )
        for name, data in data_files.entries("operating")[kind].items()
    }


@cache
def literature_rows() -> dict[str, data_files.Row]:
    return {row["id"]: row for row in data_files.rows("equipment_references")}


def valid_sizes(row: data_files.Row) -> tuple[float, float]:
    """Return the range of the ten-times rule around the reference size, limited by the largest train."""
    size = float(row["size"])
    return size / 10, min(10 * size, float(row["max_size"] or "inf"))


def _equipment(row: data_files.Row) -> Entry:
    money, unit = f"{row['currency']}_{row['cost_year']}", row["size_unit"].replace("short ton", "short_ton")
    note, exponent = row["note"], row["exponent"]
    if not exponent and row["unit_operation"].startswith(_SOLID_FUEL_OPERATIONS):
        exponent, note = _SOLID_FUEL_EXPONENT, f"{note} The exponent is CESTEA's default for solid-fuel equipment."
    if note.startswith("Specific cost"):
        per = f"({unit})" if "/" in unit else unit
        fields = {"specific_cost": f"{float(row['cost']) / float(row['size']):.12g} {money}/{per}"}
    else:
        fields = {"reference_cost": f"{row['cost']} {money}", "reference_scale": f"{row['size']} {unit}"}
        fields["scaling_factor"] = exponent
    fields["scope"] = "" if row["scope"] == "unknown" else row["scope"]
    needs = tuple(key for key, value in fields.items() if not value)
    fields |= {"measure": row["size_basis"], "max_scale": row["max_size"] and f"{row['max_size']} {unit}"}
    fields |= {"installation_factor": row["installation_factor"], "cost_index": row["cost_index"]}
    checked = f"{GRADES[row['grade']]}; transcribed from {row['transcribed_from']}"
    given = {key: value for key, value in fields.items() if value}
    return Entry(
        row["id"], "equipment", row["unit_operation"], given, row["source"], checked, note, needs, row["label"]
    )


def named_entry(block: InputBlock, key: str, kind: str) -> Entry:
    name, entries = block.text(key), library(kind)
    if name not in entries:
        fix = suggest(name, entries, f"`cestea library {kind}` lists them")
        if kind == "equipment" and canonical(name) in data_files.entries("technologies")["technologies"]:
            fix = f"it is a technology: write technology: {name}"
        raise block.error(key, "library", f"the library has no {kind} '{name}'", fix)
    return entries[name]


def with_entry_defaults(block: InputBlock, entry: Entry, without: tuple[str, ...] = ()) -> InputBlock:
    """Return the block with the entry's fields added wherever the block does not give the key itself."""
    fields: dict[str, object] = {key: value for key, value in entry.fields.items() if key not in without}
    fields["citation"] = entry.cited
    return block.over(fields, Place(f"library: {entry.id}", origin="library"))


beneath = with_entry_defaults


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
