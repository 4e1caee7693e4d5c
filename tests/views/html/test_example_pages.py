"""The page of every example plant: it is complete, and for random inputs it equals `run --set`."""

import json
import random
import re

import numpy as np
import pytest
from browser import panel_data, visit
from helpers import METHANOL, ROOT, SHIPPED, cestea, sets
from pytest import approx

PLANTS = {file.stem: file for file in SHIPPED} | {
    "financed": f"{METHANOL}:financed",
    "by-year": ROOT / "tests/data/cash-flows/everything.yaml",
    "supply-chain": ROOT / "tests/data/supply-chain.yaml",
    "weather-years": ROOT / "tests/data/hourly/case-n.yaml",
    "lenders": next(ROOT.glob("tests/data/**/lenders.yaml")),
}
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    for name, file in PLANTS.items():
        assert cestea("report", file, "--output", folder / f"{name}.html").status == 0
    return folder


def random_changes(page, seed):
    """Nothing changed; all offered inputs changed; and twice some of all the inputs."""
    choose, free = random.Random(seed), [control for control in panel_data(page)["controls"] if not control["fixed"]]
    groups = [
        [],
        [control for control in free if control["isOffered"]],
        *(choose.sample(free, min(6, len(free))) for _ in range(2)),
    ]

    def value(control):
        low, high, step = control["slider"]
        return float(f"{low + step * choose.randint(0, round((high - low) / step)):.12g}")

    return [[(control["path"], value(control), control["unit"]) for control in group] for group in groups]


@pytest.fixture(scope="module")
def trials(program, pages):
    changes = {name: random_changes(pages / f"{name}.html", name) for name in PLANTS}
    script = """return TRIALS.map((changes) => {
        click("#reset");
        for (const [path, value] of changes) set(path, value);
        return { figures: figures(), errors: texts("#errors li"), overflow: overflow() };
    });"""
    visits = [(f"{name}.html", 'width="375"', script.replace("TRIALS", json.dumps(changes[name]))) for name in PLANTS]
    seen = visit(program, pages, visits)
    return {name: list(zip(changes[name], results, strict=True)) for name, results in zip(PLANTS, seen, strict=True)}


@pytest.mark.parametrize("name", PLANTS)
def test_the_page_equals_run_for_random_inputs(trials, name):
    accepted = 0
    for changes, seen in trials[name]:
        overrides = sets(*(f"{path}={value!r} {unit}" for path, value, unit in changes))
        outcome = cestea("run", PLANTS[name], *overrides, "--format", "json")
        assert (bool(seen["errors"]), seen["overflow"]) == (outcome.status == 2, 0), (changes, outcome.err, seen)
        if outcome.status == 2:
            assert {figure["value"] for figure in seen["figures"]} == {""}
            continue
        accepted += 1
        lines = outcome.json["results"][0]["lines"]
        assert "tci" in [figure["line"] for figure in seen["figures"]]
        for figure in seen["figures"]:
            shown = [float(figure[key] or "nan") for key in ("min", "value", "max")]
            expected = np.array([lines[figure["line"]][key] for key in ("min", "mean", "max")], float)
            assert shown == approx(expected.tolist(), rel=1e-9, nan_ok=True), (figure["line"], changes)
    assert accepted > 1


@pytest.mark.parametrize("name", PLANTS)
def test_the_page_is_whole_and_needs_no_network(pages, name):
    page = (pages / f"{name}.html").read_text("utf-8")
    assert {address[:1] for address in re.findall(r'(?:src|href)="([^"]*)"', page)} == {"#", "d"}
    assert set(re.findall(r'popovertarget="([^"]*)"', page)) == set(re.findall(r'popover id="([^"]*)"', page))
    assert all(f"<h2>{title}</h2>" in page for title in ("Result", "Capital", "Equipment", "Assumptions", "References"))
    assert str(ROOT) not in page


@pytest.fixture(scope="module")
def static_parts(program, pages):
    script = """const open = () => texts(":popover-open"), before = open();
        click("section:not(#what-if) td button");
        const first = open();
        click(":popover-open li button");
        const pictures = [...page.images].map((image) => image.naturalWidth > 0);
        return { before, first, second: open(), overflow: overflow(), pictures, panel: texts("#answer, .headline") };"""
    frames = ('width="1280"', 'width="375"', 'width="1280" sandbox="allow-same-origin"')
    return visit(program, pages, [("financed.html", frame, script) for frame in frames])


def test_the_report_opens_its_formulas_on_any_screen_and_without_script(static_parts):
    for seen in static_parts:
        assert (seen["before"], seen["overflow"], seen["pictures"]) == ([], 0, [True] * 6)
        assert "= tcop / production" in seen["first"][0]
        assert any("= ccop + depreciation" in text for text in seen["second"])
    with_script, _, without_script = (seen["panel"] for seen in static_parts)
    assert (len(with_script), len(without_script)) == (1, 1)
    assert "over the cost sources" in without_script[0]
