"""Which rows are entries: not those that are filtered out, nor totals, headings and footnotes."""

import fnmatch
import re

from cestea_cli.diagnostics import Diagnostic, Findings, Severity, input_error, some_of, suggest
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.entry_tables.totals import Total, Verdict, find_totals
from cestea_cli.plant.reading.nodes import Text

_SAID_OF_TOTALS: dict[Verdict, tuple[Severity, str]] = {
    Verdict.SUM: ("note", "left out as the sum of other rows: {}"),
    Verdict.PROBABLE: ("warning", "left out, as equal to the sum of the rows beside it: {}"),
    Verdict.POSSIBLE: ("warning", "counted, though equal to the sum of the rows beside it: {}"),
    Verdict.WORDED: ("warning", "counted, though named like a total: {}"),
    Verdict.NAMED: ("error", "the row {} would be counted again"),
}
_UNNAMED_TOTAL: tuple[Severity, str] = ("warning", "left out as a total, though the rows do not add up to it: {}")


def id_of(name: str) -> str:
    """A dot would part a path, and `from` is taken.

    >>> id_of("Cooler 2.5 bar"), id_of("from"), id_of("P-101 A/B")
    ('Cooler 2_5 bar', 'from_', 'P-101 A/B')
    """
    return f"{name}_" if name.casefold() == "from" else name.replace(".", "_")


def select(records: list[Record], options: Options, findings: Findings) -> list[Record]:
    totals = _totals(records, "cost" if options.section == "equipment" else "rate")
    records = [record for record in records if record.may_be_entry]
    skipped, kept = (_matching(records, options, key, findings) for key in ("skip", "keep"))
    if "only" in options.written:
        wanted = _matching(records, options, "only", findings)
        records = [record for record in records if record in wanted]
        by_name = set(map(str, options.texts("only")))
        kept |= {record for record in records if record.name in by_name}
    records = [record for record in records if record not in skipped]
    totals = {record: totals[record] for record in records if record in totals and record not in kept}
    _report_totals(totals, findings)
    records = [record for record in records if record not in totals or totals[record].verdict.counts]
    if hidden := [record for record in records if record.is_hidden and options.text("hidden") != "read"]:
        if options.text("hidden") == "skip":
            return [record for record in records if not record.is_hidden]
        message = f"counted, though hidden in the workbook: {some_of([record.name for record in hidden], quoted=True)}"
        _say(findings, hidden[0], "hidden", message, "state hidden: skip or hidden: read under from", "warning")
    if dates := [record for record in records if record.name.look.is_date]:
        message = (
            f"the workbook holds dates where names belong: {some_of([record.name for record in dates], quoted=True)}"
        )
        _say(findings, dates[0], "date-as-id", message, "use these dates as the ids", "note")
    return records


def _totals(records: list[Record], key: str) -> dict[Record, Total]:
    """A filtered list may add up only the rows that it shows."""
    totals, shown = find_totals(records, key), [record for record in records if not record.is_hidden]
    if len(shown) < len(records):
        totals |= {record: total for record, total in find_totals(shown, key).items() if total.verdict is Verdict.SUM}
    return totals


def _say(findings: Findings, record: Record, code: str, message: str, fix: str, severity: Severity) -> None:
    findings.add(Diagnostic(code, message, fix, record.name.place, severity=severity))


def _report_totals(totals: dict[Record, Total], findings: Findings) -> None:
    groups: dict[tuple[Severity, str], list[Record]] = {}
    for record, total in totals.items():
        is_unnamed = total.verdict is Verdict.NAMED and not record.name
        if record.has_values:
            groups.setdefault(_UNNAMED_TOTAL if is_unnamed else _SAID_OF_TOTALS[total.verdict], []).append(record)
    for (severity, message), records in groups.items():
        labels = some_of([totals[record].label or record.position for record in records], quoted=True)
        fix = "list a total under from.skip, and an entry under from.keep" if records[0].name else ""
        _say(findings, records[0], "table" if severity == "error" else "total", message.format(labels), fix, severity)


def _matching(records: list[Record], options: Options, key: str, findings: Findings) -> set[Record]:
    """The records that the patterns under a key name. Case counts only between ids that differ in nothing else."""
    if not (patterns := options.texts(key)):
        return set()
    by_name: dict[str, list[Record]] = {}
    for record in records:
        for name in {record.name.casefold(), id_of(record.name).casefold()}:
            by_name.setdefault(name, []).append(record)
    found: set[Record] = set()
    for pattern in patterns:
        alike = by_name.get(" ".join(pattern.casefold().split()), [])
        matches = [record for record in alike if pattern in (record.name, id_of(record.name))] or alike
        if not matches and re.search("[*?]", pattern):
            wildcard = re.compile(fnmatch.translate(pattern.casefold().replace("[", "[[]")))
            matches = [record for name, named in by_name.items() if wildcard.match(name) for record in named]
        if not matches:
            _report_unmatched(pattern, key, records, findings)
        found.update(matches)
    return found


def _report_unmatched(pattern: Text, key: str, records: list[Record], findings: Findings) -> None:
    message = f"no id of the table matches '{pattern}'"
    fix = suggest(pattern, [str(record.name) for record in records[:2000]], f"correct it, or remove it from {key}")
    if key == "only":
        raise input_error("table", message, fix, pattern.place)
    severity: Severity = "note" if re.search("[*?]", pattern) else "warning"
    findings.add(Diagnostic("no-match", message, fix, pattern.place, severity=severity))
