"""What a cost source says about an item, before its scope is settled."""

from dataclasses import dataclass

from cestea_cli.ledger.expression import Expr


@dataclass
class Quote:
    """`cost` is for one item with all its trains. `size_ratio` is one train over the reference."""

    cost: Expr
    citation: str = ""
    scope: str | None = None
    kind: str | None = None
    size_ratio: Expr | None = None
    material_factor: Expr | None = None
    installation_factor: Expr | None = None
    base_installation_factor: Expr | None = None
    has_own_materials: bool = False
