"""Plants whose equipment comes from a table, and what they come to."""

from helpers import cestea, plant, result, write


def listed(table, entries=None, **options):
    file = table if table.endswith((".xlsx", ".xls", ".ods", ".gz")) else str(write(table, "list.csv"))
    return plant(equipment={"from": {"file": file, "defaults": {"plant_type": "fluid"}} | options} | (entries or {}))


def lines(file, prefix, *overrides):
    found = result(file, *overrides)["lines"]
    return {name.removeprefix(prefix): span["mean"] for name, span in found.items() if name.startswith(prefix)}


def costs(file, *overrides):
    return lines(file, "equipment.", *overrides)


def warnings(file):
    return [warning["message"] for warning in result(file)["warnings"]]


def said(file):
    outcome = cestea("run", file, "--details")
    return " ".join((outcome.out + outcome.err).split())
