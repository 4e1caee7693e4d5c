"""What a program computes, what it leaves alone, and how much it holds."""

import numpy as np
import pytest
from pytest import approx

from cestea_cli.diagnostics import BadValueError, Place
from cestea_cli.ledger.expression import apply, constant, maximum, total, where
from cestea_cli.ledger.lines import Ledger
from cestea_cli.ledger.operations import Operation
from cestea_cli.ledger.placeholders import placeholder, replace
from cestea_cli.ledger.program import Program
from cestea_cli.ledger.solver_calls import CachedSolver
from cestea_cli.units.unit import ONE


def inputs(*values):
    ledger = Ledger("EUR")
    return [ledger.supply(f"x{at}", constant(value), "", Place("")) for at, value in enumerate(values)]


def test_what_no_varied_input_reaches_is_not_computed_again():
    calls, (x, y) = [], inputs(2, 3)
    squared = apply(Operation("square", lambda value: calls.append(value) or value**2), ONE, x)
    assert Program([y], [squared + y])([np.array([1.0, 2.0])])[0].tolist() == [5, 6]
    assert calls == [2]


def test_two_long_sums_over_the_same_items_hold_a_few_arrays():
    sizes = inputs(*range(1, 1001))
    costs = [size**0.5 for size in sizes]
    purchased = total(costs)
    installed = total([cost * 3 for cost in costs])
    program, fetched = Program(sizes, [purchased, installed]), []
    sums = program.fetching(lambda at: fetched.append(at) or np.array([4.0, 9.0]))
    assert np.array(sums) == approx(np.array([[2000, 3000], [6000, 9000]]))
    assert sorted(fetched) == list(range(1000))
    assert program.width < 10


def test_an_input_that_nothing_needs_is_not_fetched():
    x, y = inputs(2, 3)
    assert Program([x, y], [y * 2]).fetching({1: np.array([5.0])}.__getitem__)[0].tolist() == [10]


def test_a_costly_problem_is_solved_once_for_each_point_across_chunks():
    solved, (x,) = [], inputs(1)
    problem = CachedSolver(
        lambda value: solved.append(value) or {"twice": 2 * value, "half": value / 2}, 2, "use fewer"
    )
    program = Program([x], [apply(problem.operation("twice"), ONE, x) + apply(problem.operation("half"), ONE, x)])
    assert program([np.array([2.0, 4, 2, 1])])[0].tolist() == [5, 10, 5, 2.5]
    assert program([np.array([4.0, 6])])[0].tolist() == [10, 15]
    assert solved == [1, 2, 4, 6]
    with pytest.raises(BadValueError, match="at 3 points"):
        program([np.array([7.0, 8, 9])])


def test_reusing_arrays_changes_no_input_output_or_shared_value():
    x, y = inputs(2, 3)
    shared = x * 2
    chosen = where(y, shared, x)
    program = Program([x, y], [(shared + 1) * chosen, (x + 1) * 3 * y, maximum(x - 2, 0)])
    values = np.array([1.0, 4.0])
    assert [result.tolist() for result in program([values, np.float64(1)])] == [[6, 72], [6, 15], [0, 2]]
    assert program([values, np.array([[1.0], [2.0]])])[1].tolist() == [[6, 15], [12, 30]]
    assert values.tolist() == [1, 4]


def test_a_varied_node_may_be_newer_than_its_users():
    (x,), given = inputs(2), placeholder(np.float64(2), ONE)
    result = given * 3 + 1
    replace({given: x}, [given])
    assert Program([given], [result])([np.array([1.0, 2.0])])[0].tolist() == [4, 7]
