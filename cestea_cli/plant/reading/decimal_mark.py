"""Rewriting the ambiguous numbers of a file that states its `decimal_mark`."""

from cestea_cli.diagnostics import BadValueError
from cestea_cli.plant.reading.nodes import Block, Exact, Items, Node, Text
from cestea_cli.units.numbers import with_decimal_mark
from cestea_cli.units.quantity import parse_quantity

MARKS = ("point", "comma")
_TEXTS = ("name", "description", "citation", "label", "section", "file", "sheet")
_OF_A_TABLE = ("columns", "ignore", "only", "skip", "keep", "where")


def settled(node: Node, mark: str | None) -> Node:
    """Return the node with each `1.200` and `1,200` rewritten, so that it reads the same when merged or saved."""
    if mark is None or isinstance(node, Exact):
        return node
    if isinstance(node, Text):
        return _settled_text(node, mark)
    if isinstance(node, Items):
        return Items(node.place, [settled(item, mark) for item in node])
    if not isinstance(node, Block):
        return node
    block = node.without()
    for key, value in node.items():
        is_text = key in _OF_A_TABLE or (key.rpartition(".")[2] in _TEXTS and isinstance(value, Text))
        block[key] = value if is_text else settled(value, mark)
    return block


def _settled_text(text: Text, mark: str) -> Text:
    # A formula takes a decimal point under either mark.
    if text.startswith("="):
        return text if mark == "comma" or "," in text else Text.at(with_decimal_mark(text, mark), text.place)
    if (rewritten := with_decimal_mark(text, mark)) == text:
        return text
    try:
        parse_quantity(rewritten)
    except BadValueError as fault:
        if fault.code != "unit" or text.endswith((".yaml", ".yml", ".csv", ".xlsx", ".xls", ".ods")):
            return text
    return Text.at(rewritten, text.place)
