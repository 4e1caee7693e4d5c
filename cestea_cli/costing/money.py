"""Units in the ledger's currency and cost year."""

from cestea_cli.ledger.expression import Expr
from cestea_cli.units.quantity import parse_unit

MONEY = parse_unit("money")
MONEY_PER_YEAR = parse_unit("money/a")


def per_year(cost: Expr) -> Expr:
    """Return a formula's result as a yearly cost. A share of capital means that share in each year."""
    return cost.to(MONEY).relabel(MONEY_PER_YEAR) if cost.fits(MONEY) else cost.to(MONEY_PER_YEAR)
