import numpy as np
import pytest

from cestea_cli.ledger.expression import constant, maximum
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.program import Program
from cestea_cli.ledger.root_finding import root


def test_the_few_points_that_settle_late_get_their_own_roots():
    level = Line("level", constant(1))
    found = root(lambda x: x - 0.5 * maximum(x - 100, 0) - level, constant(1))
    levels = np.array([*range(2, 40), 150.0, 120.0])
    # Above the kink at 100, x − (x − 100) / 2 = level.
    assert Program([level], [found])([levels])[0] == pytest.approx([*range(2, 40), 200, 140])
