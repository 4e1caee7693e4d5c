"""Reading a price, which is written in the file or taken from the library."""

from cestea_cli.diagnostics import Place
from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.library.entries import named_entry, note_price_year
from cestea_cli.plant.reading.nodes import Text
from cestea_cli.plant.values.fields import Field
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Origin


def read_price(block: InputBlock, key: str = "price") -> Expr:
    """Read a price from the file or the library, as the input line at the key's own path."""
    if not block.is_mapping(key) or "by_year" in block.section(key):
        return block.number(key)
    entry = named_entry(block.section(key), "library", "price")
    text = Text.at(entry.fields["price"], Place(f"library: {entry.id}", origin="library"))
    origin = Origin(block.path_of(key), block.place_of(key))
    price = block.inputs.read(text, Field(("money/any",)), origin, block.resolve)
    block.inputs.ledger[origin.path].citation = entry.cited
    note_price_year(block, key, entry, price)
    return price
