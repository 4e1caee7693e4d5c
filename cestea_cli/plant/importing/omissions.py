"""The rows of an equipment list that are no items, each with the reason."""

from cestea_cli.plant.importing import vocabulary as words
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.entry_tables.totals import Verdict, find_totals
from cestea_cli.plant.reading.entry_tables.wording import Wording, wording_of
from cestea_cli.units.unit import ONE

TOTALS = "totals"


def find_omissions(records: list[Record]) -> dict[Record, str]:
    totals, omissions, is_after_total = find_totals(records, "cost"), {}, False
    for record in records:
        is_total = record in totals and not totals[record].verdict.counts
        is_other_sum = is_total and not is_after_total and totals[record].verdict is Verdict.NAMED
        if is_other_sum:
            omissions[record] = "totals, though the items do not add up to them"
        elif reason := TOTALS if is_total else _reason(record, is_after_total):
            omissions[record] = reason
        is_after_total |= is_total
    return omissions


def _reason(record: Record, is_after_total: bool) -> str:
    name = record.cell("name") if record.name.isdecimal() else record.name
    wording = wording_of(name or "")
    if sum(map(bool, record.row)) == 1 and (wording != Wording.ITEM or len(record.name) > 30 or len(record.row) > 2):
        return "headings and notes"
    if is_surcharge(name or "") and (is_after_total or "%" in record.name):
        return "surcharges, which the method adds itself"
    if is_after_total and wording >= Wording.GENERAL and record.name:
        return TOTALS
    return "rows whose cost is no amount of money" if record.cell("cost") and cost_of(record) is None else ""


def is_surcharge(name: str) -> bool:
    return name in words.SURCHARGE and wording_of(name) != Wording.ITEM


def cost_of(record: Record) -> float | None:
    number, unit = record.quantity("cost") or (0.0, ONE)
    return number if unit.money and number >= 0 else None
