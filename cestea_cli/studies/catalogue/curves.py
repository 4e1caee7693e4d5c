"""The cost of a correlation or a literature entry over its range of sizes."""

from typing import NamedTuple

import numpy as np

from cestea_cli.diagnostics import input_error
from cestea_cli.plant.library.entries import Entry, literature_rows, valid_sizes
from cestea_cli.studies.catalogue.comparison import Keys, Setting, cost_items

_SIZES_DRAWN = 25


class Curve(NamedTuple):
    """An entry's cost against size, for its own scope, its base material and no pressure surcharge."""

    entry: Entry
    unit: str
    sizes: list[float]
    costs: list[float]
    money: str


def cost_curve(entry: Entry, setting: Setting) -> Curve:
    unit, low, high = _sizes(entry)
    key = "library" if entry.kind == "equipment" else "correlation"
    # A turnkey item's cost is used without factors, whatever its scope is.
    shared: Keys = {"plant_type": "turnkey", key: entry.id, "scope": "fci"}
    sizes = np.geomspace(low, high, _SIZES_DRAWN).tolist()
    plant = cost_items([shared | {"scale": f"{size:.12e} {unit}".removesuffix(" 1")} for size in sizes], setting)
    money = f"{plant.basis.currency} of {plant.basis.year}"
    return Curve(entry, unit, sizes, [item.purchased.mean for item in plant.items], money)


def _sizes(entry: Entry) -> tuple[str, float, float]:
    if lacking := [need.partition(":")[0] for need in entry.needs if "pressure" not in need and need != "scope"]:
        fix = "cost it in a plant, and draw that with `cestea sweep`"
        raise input_error("usage", f"the cost of '{entry.id}' needs a {lacking[0]} besides its size", fix)
    if entry.kind == "equipment":
        row = literature_rows()[entry.id]
        return row["size_unit"], *valid_sizes(row)
    high = float(entry.fields.get("max", 1000))
    return entry.fields["unit"], float(entry.fields.get("min", 0)) or high / 100, high
