"""Finding the values that the costing never read, since the author expects them to count."""

from cestea_cli.plant.reading.nodes import Block, Items, Text
from cestea_cli.plant.reading.schema import child_schema
from cestea_cli.plant.values.section import Section

_READ_ELSEWHERE = (
    "format",
    "basis.location_factor",
    "method",
    "scenarios",
    "uncertainty",
    "expect",
    "correlations",
    "basis.currency",
    "basis.year",
    "basis.exchange",
    "basis.cost_index",
    "basis.exchange_rates",
)


_NEEDS = {"product.price": "without a finance block"}


def report_unused(root: Section, reason: str) -> None:
    """Check each unread value, so that one pass finds all errors, and warn that it has no effect."""
    unused: list[tuple[Section, str]] = []
    _walk(root, frozenset(root.inputs.used), unused)
    for section, key in unused:
        why = _NEEDS.get(section.path_of(key), reason)
        section.warn(key, "unused", f"this has no effect {why}", "remove it, or add what it belongs with")


def _walk(section: Section, used: frozenset[str], unused: list[tuple[Section, str]]) -> bool:
    """Whether anything in the section was read."""
    any_read = False
    for key, value in section.node.items():
        path, schema = section.path_of(key), child_schema(section.schema, key) or {}
        if path in _READ_ELSEWHERE or path in used:
            any_read = True
        elif isinstance(value, Block | Items):
            inside: list[tuple[Section, str]] = []
            was_read = _walk(section.section(key), used, inside)
            unused += inside if was_read or len(inside) < 2 else [(section, key)]
            any_read |= was_read
        elif isinstance(value, Text):
            if "x-unit" in schema and key not in ("reference_cost", "specific_cost"):
                with section.inputs.findings.collecting():
                    section.number(key)
            if "x-label" not in schema and section.path not in ("economics", "screening"):
                unused.append((section, key))
    return any_read
