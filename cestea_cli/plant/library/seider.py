"""Seider's tables, spelt out into the form that any correlation has."""

from typing import Any

from cestea_cli.plant import data_files
from cestea_cli.plant.library.correlations import Correlation, relative_materials

_COUNTS = ("", "one source", "two sources", "three sources")
_POWERS = {"c2": "ln(size)", "c3": "ln(size)^2", "c4": "ln(size)^3", "c5": "ln(size)^4"}


def seider_correlations() -> dict[str, Correlation]:
    rows = data_files.rows("seider_correlations")
    return {f"seider.{row['equipment']}.{row['type']}": _correlation(row) for row in rows}


def _forms() -> dict[str, Any]:
    forms: dict[str, Any] = data_files.entries("correlation_forms")["seider"]
    return forms


def _correlation(row: data_files.Row) -> Correlation:
    forms, agreeing = _forms(), row["agree"].split("; ")
    differing = f" Other transcriptions differ: {row['differ']}." if " x" in row["differ"] else ""
    correlation: Correlation = {key: row[key] for key in ("min", "max", "bare_module_factor") if row[key]} | {
        "name": row["name"],
        "kind": forms["kinds"].get(row["equipment"], row["equipment"]),
        "measure": row["measure"],
        "unit": row["unit"],
        "money": forms["money"],
        "cost_index": row["cepci"],
        "cost": f"= {_base_cost(row)}",
        "scope": row["scope"],
        "citation": forms["citation"].format(**row),
        "checked": f"{_COUNTS[len(agreeing)]}; transcribed from {', '.join(agreeing)}",
        "note": (row["note"] + differing).strip(),
    }
    if row["measure"].endswith(("diameter", "width")):
        correlation["parallel"] = "false"
    if row["base_material"]:
        correlation["materials"] = relative_materials(row["base_material"])
    if row["second"]:
        correlation["conditions"] = {row["second"]: {"unit": "m", "example": f"{row['second_max']} ft"}}
        _add_check(correlation, "second_check", row | {"low": row["second_min"] or "0"})
    if row["max_pressure"]:
        _add_pressure(correlation, row["max_pressure"])
    if row["note"].startswith("An outlier"):
        _add_check(correlation, "outlier_check", {})
    for name in row["factor_sets"].split():
        _add_factors(correlation, name)
    return correlation


def _base_cost(row: data_files.Row) -> str:
    """The polynomial is c1 + c2 ln S + c3 (ln S)² + …, without the terms that the row leaves empty."""
    terms = [f"{row[column]} * {power}" for column, power in _POWERS.items() if row[column]]
    polynomial = " + ".join([row["c1"], *terms]).replace("+ -", "- ")
    formula: str = _forms()["costs"][row["form"]].format(polynomial=polynomial, **row)
    return formula


def _add_factors(correlation: Correlation, name: str) -> None:
    forms, rows = _forms(), [row for row in data_files.rows("seider_factors") if row["set"] == name]

    def factor(row: data_files.Row, above: str = "") -> str:
        formula: str = forms["factors"][row["form"]].format(gauge=forms["gauge"], above=above, **row)
        return formula

    if name in forms["options"]:
        correlation.setdefault("options", {})[forms["options"][name]] = {row["option"]: factor(row) for row in rows}
    elif name.endswith("_material"):
        correlation["materials"] = {row["option"]: factor(row) for row in rows}
    elif name == "tray_count":
        # The cost is of installed trays, so their material raises all of it.
        correlation["cost"] += f" * {factor(rows[0])} * material_factor"
    elif name == "fan_head":
        steps = rows[-1]["a"]
        for row in reversed(rows[:-1]):
            steps = factor(row, steps)
        correlation |= {"conditions": {"pressure_rise": {"unit": "kPa"}}, "pressure_factor": f"= {steps}"}
        _add_check(correlation, "pressure_check", {"name": "pressure_rise", "limit": f"{rows[-1]['level']} inH2O"})
    else:
        correlation["pressure_factor"] = factor(rows[0])
        _add_pressure(correlation, forms["max_pressure"][name])


def _add_pressure(correlation: Correlation, limit: str) -> None:
    correlation["conditions"] = {"pressure": _forms()["pressure"]}
    _add_check(correlation, "pressure_check", {"name": "pressure", "limit": limit})


def _add_check(correlation: Correlation, form: str, values: dict[str, str]) -> None:
    correlation["checks"] = [{key: text.format(**values) for key, text in _forms()[form].items()}]
