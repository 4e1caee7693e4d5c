"""Cost correlations. The tables of Towler, Turton and Seider are expanded into one common form."""

import re
from collections import defaultdict
from functools import cache
from typing import Any

from cestea_cli.plant import data_files

Correlation = dict[str, Any]
"""The keys of `correlation_definition` in the plant schema, with every value as text."""

_MATERIAL_WORDS = {
    "cs": "carbon steel",
    "ss": "stainless steel",
    "ni": "nickel",
    "ti": "titanium",
    "cu": "copper",
    "al": "aluminium",
    "aluminum": "aluminium",
}
_FAMILY_LABELS = {
    "towler": "Towler & Sinnott",
    "turton": "Turton et al.",
    "seider": "Seider et al.",
    "huang": "Huang et al. 2023",
    "olszewski": "Olszewski et al. 2017",
}


def label_of_family(correlation: str) -> str:
    return _FAMILY_LABELS[snake(correlation.partition(".")[0])]


@cache
def snake(text: str) -> str:
    return re.sub(r"[^a-z0-9]+", "_", text.lower()).strip("_")


@cache
def material_name(text: str) -> str:
    """Return the standard name of a material.

    >>> material_name("CS shell/SS tube"), material_name("316_SS"), material_name("Stainless")
    ('carbon steel shell/stainless steel tube', '316 stainless steel', 'stainless steel')
    """
    words = " ".join(re.sub(r"(?<=\d)(?=ss)|[_-]", " ", text.lower()).split()).replace(" / ", "/")
    words = re.sub(r"\b[a-z]+\b", lambda match: _MATERIAL_WORDS.get(match[0], match[0]), words)
    return re.sub(r"stainless(?! steel)", "stainless steel", words)


@cache
def general_materials() -> dict[str, data_files.Row]:
    """Return Towler's material factors, which are relative to carbon steel."""
    table = {material_name(row["material"]): row for row in data_files.rows("towler_material_factors")}
    return table | {"stainless steel": table["304 stainless steel"]}


def relative_materials(base_material: str) -> dict[str, str]:
    """Return the base material first, followed by Towler's materials if the base material is one of them."""
    base = material_name(base_material)
    others = {name: found["f_m"] for name, found in general_materials().items()} if base in general_materials() else {}
    return {base: others.get(base, "1")} | others


@cache
def family(name: str) -> dict[str, Correlation]:
    if name == "towler":
        return {_id(name, row): _towler(row) for row in data_files.rows("towler_correlations")}
    if name == "turton":
        return {_id(name, row): _turton(row) for row in data_files.rows("turton_correlations")}
    if name == "seider":
        rows = data_files.rows("seider_correlations")
        return {f"seider.{row['equipment']}.{row['type']}": _seider(row) for row in rows}
    return {key: value for key, value in data_files.entries("correlations").items() if key.startswith(f"{name}.")}


def all_correlations() -> dict[str, Correlation]:
    return family("towler") | family("turton") | data_files.entries("correlations") | family("seider")


def _id(source: str, row: data_files.Row) -> str:
    return f"{source}.{snake(row['equipment'])}.{snake(row['type'])}"


def _common(row: data_files.Row, money: str) -> Correlation:
    size_range = {"min": row["S_lower"], "max": row["S_upper"]} if row["S_lower"] else {}
    return size_range | {
        "name": f"{row['equipment']}, {row['type']}",
        "kind": snake(row["equipment"]),
        "measure": row["size_quantity"],
        "unit": row["unit"],
        "money": money,
        "cost_index": row["cepci_basis"],
        "citation": row["source"],
        "checked": row["checked"],
    }


def _towler(row: data_files.Row) -> Correlation:
    forms = data_files.entries("correlation_forms")["towler"]
    correlation = _common(row, forms["money"]) | {"cost": forms["cost"].format(**row)}
    return correlation | {"materials": relative_materials(row["base_material"])}


def _turton_rows(table: str, key: tuple[str, str]) -> list[data_files.Row]:
    return data_files.grouped_rows(table, "equipment", "type").get(key, [])


def _turton(row: data_files.Row) -> Correlation:
    forms, key = data_files.entries("correlation_forms")["turton"], (row["equipment"], row["type"])
    correlation = _common(row, forms["money"]) | {"cost": forms["cost"].format(**row)}
    table, column = ("turton_material_factors", "F_M") if row["B1"] else ("turton_bare_module_factors", "F_BM")
    if materials := {found["material"]: found[column] for found in _turton_rows(table, key)}:
        form = "module_with_constants" if row["B1"] else "tray_module" if key[0] == "tray" else "module"
        correlation |= {"materials": materials, "module_factor": forms[form].format(**row)}
    if key[0] in ("vessel", "tower"):
        return {**correlation, **forms["vessel"]}
    return correlation | _turton_pressure(_turton_rows("turton_pressure_factors", key), forms)


def _turton_pressure(ranges: list[data_files.Row], forms: dict[str, Any]) -> Correlation:
    by_condition: dict[str, list[data_files.Row]] = defaultdict(list)
    for row in ranges:
        is_rise = row["P_unit"] != "barg"
        by_condition[
            "pressure_rise" if is_rise else "tube_pressure" if row["pressurised_side"] == "tube only" else "pressure"
        ].append(row)
    factors, checks = ["1"], []
    for name, pieces in by_condition.items():
        level, factor = forms["levels"][name], "1"
        for piece in pieces[1:]:
            factor = forms["pressure_piece"].format(level=level, below=factor, **piece)
        factors.append(factor)
        checks.append({key: text.format(level=level, **pieces[-1]) for key, text in forms["pressure_check"].items()})
    if not checks:
        return {}
    conditions = {name: forms["conditions"][name] for name in by_condition}
    return {"conditions": conditions, "pressure_factor": f"= max({', '.join(factors)})", "checks": checks}


_COUNTS = ("", "one source", "two sources", "three sources")
_POWERS = {"c2": "ln(size)", "c3": "ln(size)^2", "c4": "ln(size)^3", "c5": "ln(size)^4"}


def _seider_forms() -> dict[str, Any]:
    forms: dict[str, Any] = data_files.entries("correlation_forms")["seider"]
    return forms


def _seider(row: data_files.Row) -> Correlation:
    forms, agreeing = _seider_forms(), row["agree"].split("; ")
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
    """Return the formula of the base cost. Its polynomial is c1 + c2 ln S + c3 (ln S)² + …."""
    terms = [f"{row[column]} * {power}" for column, power in _POWERS.items() if row[column]]
    polynomial = " + ".join([row["c1"], *terms]).replace("+ -", "- ")
    formula: str = _seider_forms()["costs"][row["form"]].format(polynomial=polynomial, **row)
    return formula


def _add_factors(correlation: Correlation, name: str) -> None:
    forms, rows = _seider_forms(), data_files.grouped_rows("seider_factors", "set")[name,]

    def factor(row: data_files.Row, above: str = "") -> str:
        formula: str = forms["factors"][row["form"]].format(gauge=forms["gauge"], above=above, **row)
        return formula

    if name in forms["options"]:
        correlation.setdefault("options", {})[forms["options"][name]] = {row["option"]: factor(row) for row in rows}
    elif name.endswith("_material"):
        correlation["materials"] = {row["option"]: factor(row) for row in rows}
    elif name == "tray_count":
        # The cost is for installed trays, so the material factor applies to all of it.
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
    correlation["conditions"] = {"pressure": _seider_forms()["pressure"]}
    _add_check(correlation, "pressure_check", {"name": "pressure", "limit": limit})


def _add_check(correlation: Correlation, form: str, values: dict[str, str]) -> None:
    correlation["checks"] = [{key: text.format(**values) for key, text in _seider_forms()[form].items()}]
