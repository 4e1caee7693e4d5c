"""The plant's own money."""

from cestea_cli.ledger.expression import Expr
from cestea_cli.units.quantity import parse_unit

MONEY = parse_unit("money")
MONEY_PER_YEAR = parse_unit("money/a")


def per_year(cost: Expr) -> Expr:
    """A yearly cost from a formula, in which a share of capital means that share each year."""
    return cost.to(MONEY).relabel(MONEY_PER_YEAR) if cost.fits(MONEY) else cost.to(MONEY_PER_YEAR)
