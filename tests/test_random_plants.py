"""What holds for every combination of features.

The tests take a few plants. `python tests/test_random_plants.py FIRST LAST` checks all the seeds from FIRST to LAST,
and prints the smallest plant that still shows each fault. `--skip-hourly` leaves out the plants that take longest.
"""

import copy
import gc
import math
import random
import sys
from collections import Counter

import numpy as np
import pytest
import yaml
from pytest import approx
from random_plants import Amount, amounts, random_plant, written

import cestea

LINES = ("lcop", "tci", "msp", "npv", "carbon_intensity", "delivered_cost")
_KIND = 45
"""Faults whose text starts with the same characters count as one kind."""
OTHER_BASIS = {"EUR/MWh": "EUR/MWh_HHV", "EUR/MWh_HHV": "EUR/MWh", "EUR/t": "USD_2020/t", "MEUR": "MUSD_2018"}


class NotApplicableError(Exception):
    """The property says nothing about this plant."""


_last = {}


def result_of(plant):
    """Return the plant's result. Every property needs it, so the last one is kept."""
    if _last.get("plant") != plant:
        _last.update(result=cestea.evaluate(plant), plant=plant)
    return _last["result"]


def means(plant, changes=None):
    """Return the main lines as `run --set` gives them. A plant that it refuses has none."""
    try:
        result = cestea.evaluate(cestea.override(plant, changes)) if changes else result_of(plant)
    except cestea.InputError:
        return {}
    return {name: result[name].mean for name in LINES if name in result}


def same(expected, size):
    """Allow for the tolerance of the hourly solver, and for the cancellation in an NPV."""
    return {
        name: approx(value, rel=2e-6, abs=2e-6 * size if name == "npv" else 1e-9, nan_ok=True)
        for name, value in expected.items()
    }


def some_change(plant, chance):
    """Return a path, and another value for it that may be in another unit, currency or heating value."""
    path, (number, unit) = chance.choice(sorted(amounts(plant).items()))
    if path.endswith(("gas.price", "water.price", "product.price", "membranes.cost")) and chance.random() < 0.5:
        unit = OTHER_BASIS.get(unit, unit)
    return path, Amount(float(f"{number * chance.uniform(0.75, 1.25):.2g}"), unit).written(chance.random() < 0.5)


def studies_equal_a_run(plant, chance):
    text, (path, value) = written(plant), some_change(plant, chance)
    first, before, expected = amounts(plant)[path].written(), means(text), means(text, {path: value})
    lines, size = list(before), before["tci"]
    # The second point is the one that an array puts into a plant that was built for the first.
    values = [f"{float(value.split()[0]) * 0.9!r} {value.partition(' ')[2]}", value]
    try:
        points = cestea.sweep(text, {path: values}, lines=lines)
        problem = points["problem"][1]
    except cestea.InputError as error:
        if "has no effect" in str(error):
            assert expected == same(before, size), f"{path} = {value} was said to have no effect"
            return
        problem = str(error)
    assert bool(problem) == (not expected), f"sweep of {path} = {value}: {problem or 'run refuses it'}"
    if problem:
        return
    assert {name: points[name][1] for name in lines} == same(expected, size), f"sweep of {path} = {value}"
    spreads = [{"uniform": [value, value]}]
    if value.partition(" ")[2] == first.partition(" ")[2] and (base := float(first.split()[0])):
        spreads.append({"uniform": [f"{100 * (float(value.split()[0]) / base - 1)!r} %"] * 2, "relative": True})
    uncertain, line = text | {"uncertainty": {path: chance.choice(spreads)}}, chance.choice(lines)
    try:
        samples = cestea.montecarlo(uncertain, 2, lines=lines, mean_sources=True)
    except cestea.InputError as error:
        assert error.diagnostics[0].code == "nothing-uncertain", f"{uncertain['uncertainty']}: {error}"
        assert expected == same(before, size), f"{path} = {value} was said to have no effect"
        return
    assert {name: samples[name][0] for name in lines} == same(expected, size), f"samples of {uncertain['uncertainty']}"
    if not math.isnan(before[line]):
        end = cestea.sensitivity(uncertain, line)["low"][0]
        assert {line: end} == same({line: expected[line]}, size), f"tornado of {uncertain['uncertainty']}"


def npv_is_zero_at_the_minimum_selling_price(plant, chance):
    result = result_of(written(plant))
    if "msp" not in result:
        raise NotApplicableError
    assert math.isfinite(result["msp"].mean), "there is no minimum selling price"
    if not (at_that_price := means(written(plant), {"product.price": result["msp"]})):
        raise NotApplicableError
    assert at_that_price["npv"] == approx(0, abs=1e-6 * result["tci"].mean), "NPV at the minimum selling price"


def other_units_give_the_same_result(plant, chance):
    expected, found = means(written(plant)), cestea.evaluate(written(plant, in_other_units=True))
    assert {name: found[name].mean for name in expected} == same(expected, expected["tci"]), "other units"


def a_variant_equals_a_run(plant, chance):
    """Variants that differ only in numbers are computed together, as arrays."""
    text, changes = written(plant), [some_change(plant, chance) for _ in range(3)]
    line = chance.choice(["lcop", "msp" if "finance" in plant else "lcop"])
    expected = [means(text, dict([change])).get(line) for change in changes]
    if None in expected:
        raise NotApplicableError
    options = {name: dict([change]) for name, change in zip("abc", changes, strict=True)}
    found = cestea.compare(text | {"variants": {"case": options}}, line=line).view().data()["variants"]
    assert [variant["value"] for variant in found] == approx(expected, rel=2e-6), f"variants {changes}"


def no_point_beats_a_global_optimum(plant, chance):
    text = written(plant)
    before = means(text)
    is_hourly = any("operation" in each for each in (plant, *plant.get("suppliers", {}).values()))
    line = chance.choice(["lcop", "lcop", *(name for name in ("msp", "npv") if name in before)])
    vary = {} if is_hourly else {"parameters.size": "1..20 MW"}
    if not is_hourly and chance.random() < 0.5:
        path, (number, unit) = chance.choice(sorted(amounts(plant).items()))
        vary[path] = f"{0.8 * number!r} {unit}..{1.2 * number!r} {unit}"
    limited = chance.choice([None, "tci", "carbon_intensity" if before.get("carbon_intensity", 0) > 0 else None])
    limit = before[limited] * chance.uniform(0.9, 1.05) if limited else math.inf
    constraints = [f"{limited}<={limit!r} {'EUR' if limited == 'tci' else 't/t'}"] if limited else []
    about = f"optimum of {line} over {vary} subject to {constraints}"
    try:
        found = cestea.optimize(text, vary, line=line, subject_to=constraints)
    except cestea.InputError as error:
        code = error.diagnostics[0].code
        assert code in ("unused", "unbounded") or (code == "infeasible" and before.get(limited, 0) > limit), (
            f"{about}: {error}"
        )
        raise NotApplicableError from None
    sign, slack = -1 if line == "npv" else 1, 2e-4 * (before["tci"] if line == "npv" else abs(found.after))
    assert not limited or means(found.plant)[limited] <= limit * (1 + 1e-9), f"{about} breaks its constraint"
    assert before.get(limited, 0) > limit or sign * (found.after - before[line]) <= slack, (
        f"{about} is worse than the file"
    )
    if found.is_local:
        raise NotApplicableError
    count, columns = 24 if is_hourly else 400, {}
    for path, entry in found.view().data()["inputs"].items():
        near = [entry["after"] * (1 + chance.gauss(0, 0.03)) for _ in range(count // 2)]
        far = [max(entry["after"], entry["before"] or 0) * chance.uniform(0, 2) for _ in range(count // 2)]
        columns[path] = np.clip([*near, *far], entry["min"], entry["max"]), entry["unit"]
    points = cestea.sweep(text, points=columns, lines=[line, limited or line])
    better = points.valid and (sign * (points[line] - found.after) < -slack) & (points[limited or line] <= limit)
    assert not np.any(better), f"{about} is {found.after}, but a point has {points[line][better][:1]}"


PROPERTIES = (
    studies_equal_a_run,
    npv_is_zero_at_the_minimum_selling_price,
    other_units_give_the_same_result,
    a_variant_equals_a_run,
    no_point_beats_a_global_optimum,
)


def applies(check, plant, seed):
    """Check a property, and return whether it said anything about this plant."""
    try:
        check(plant, random.Random(seed))
    except NotApplicableError:
        return False
    return True


@pytest.mark.slow
@pytest.mark.parametrize("check", PROPERTIES)
def test_random_plants(check):
    plants = {seed: random_plant(seed) for seed in range(12)}
    assert sum(applies(check, plant, seed) for seed, plant in plants.items() if means(written(plant))) >= 2


def fault(check, plant, seed):
    """Return what is wrong, or None. A refusal of the plant as written is a fault only for `check=None`."""
    try:
        result_of(written(plant))
        return None if check is None or applies(check, plant, seed) else ""
    except cestea.InputError as error:
        return f"refused: {error}"
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def without_each_key(plant):
    for key, value in plant.items():
        yield {other: each for other, each in plant.items() if other != key}
        if isinstance(value, dict):
            yield from (plant | {key: smaller} for smaller in without_each_key(value))


def shrunk(check, plant, seed, found):
    """Remove keys for as long as the same fault remains."""
    position = 0
    while position < len(candidates := list(without_each_key(plant))):
        if (fault(check, copy.deepcopy(candidates[position]), seed) or "")[:_KIND] == found[:_KIND]:
            plant = candidates[position]
        else:
            position += 1
    return plant


def main(first, last, skip_hourly):
    counts, shown = Counter(), set()
    for seed in range(first, last + 1):
        plant = random_plant(seed)
        if seed % 100 == 0:
            print(f"at seed {seed}: {counts.total():,} checks so far", file=sys.stderr, flush=True)
        for check in () if skip_hourly and "operation" in str(plant) else (None, *PROPERTIES):
            name, found = check.__name__ if check else "the plant is valid", fault(check, plant, seed)
            counts[name, "fails" if found else "holds" if found is None else "does not apply"] += 1
            if found:
                print(f"seed {seed}, {name}: {found[:600]}", flush=True)
                if "operation" not in str(plant) and found[:_KIND] not in shown:
                    shown.add(found[:_KIND])
                    smallest = written(shrunk(check, plant, seed, found))
                    print(yaml.safe_dump(smallest, sort_keys=False, default_flow_style=None, width=160), flush=True)
                if check is None:
                    break
    for (name, verdict), count in sorted(counts.items()):
        print(f"{name}: {verdict} for {count:,} plants")


if __name__ == "__main__":
    gc.set_threshold(50_000, 50, 100)
    main(*map(int, sys.argv[1:3]), "--skip-hourly" in sys.argv)
