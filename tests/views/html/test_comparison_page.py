"""The ranking on a comparison's page follows the controls."""

import pytest
from browser import visit
from helpers import SIMPLE, cestea, data, write
from pytest import approx

# In EUR/t, frugal costs 200 + 0.5 × the price of power, and cheap 100 + that price. The site adds 0 or 10 for water.
STUDY = f"""{SIMPLE}  water: {{kind: utility, rate: 1 t/h, price: 0 EUR/t}}
variants:
  design:
    cheap: {{}}
    frugal: {{equipment.unit.cost: 2 MEUR, streams.power.rate: 0.5 MW}}
  site:
    lake: {{}}
    desert: {{streams.water.price: 10 EUR/t}}
"""
RANKING = (
    """const ranking = () => all("#ranking [data-line]").map(({ dataset }) => [dataset.variant, dataset.value]);"""
)
FOLLOW = f"""{RANKING}
    const before = ranking();
    set("streams.power.price", 300);
    const after = ranking(), answer = texts("#answer")[0];
    const costs = find("equipment.unit.cost"), labels = costs.map((field) => field.labels[0].textContent);
    type(costs[1], -1);
    const errors = texts("#errors li");
    return {{ before, after, answer, labels, refused: ranking(), errors, overflow: overflow() }};"""
CONVERTED = f"""{RANKING}
    set("economics.interest_rate", 0.09);
    return {{ ranking: ranking(), fixed: find("basis.cost_index.2018").map((field) => field.disabled) }};"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("comparison")
    write(STUDY, folder / "study.yaml")
    write(SIMPLE, folder / "mixed" / "a.yaml")
    write(
        SIMPLE.replace("EUR, year: 2023", "USD, year: 2018").replace("1 MEUR", "1 MEUR_2020"), folder / "mixed/b.yaml"
    )
    for name, source in (("study", "study.yaml"), ("mixed", "mixed")):
        outcome = cestea("report", folder / source, "--output", folder / f"{name}.html")
        assert outcome.status == 0, outcome.err
    return folder


@pytest.fixture(scope="module")
def seen(program, folder):
    return visit(program, folder, [("study.html", 'width="375"', FOLLOW), ("mixed.html", "", CONVERTED)])


def as_numbers(ranking):
    return [(name, approx(float(value)) if value else None) for name, value in ranking]


def test_the_ranking_follows_a_shared_input(seen):
    study = seen[0]
    names = ["cheap+lake", "cheap+desert", "frugal+lake", "frugal+desert"]
    assert as_numbers(study["before"]) == list(zip(names, (150, 160, 225, 235), strict=True))
    assert as_numbers(study["after"]) == list(zip(names[2:] + names[:2], (350, 360, 400, 410), strict=True))
    assert (study["answer"].startswith("Best: frugal+lake"), study["overflow"]) == (True, 0)


def test_variants_with_their_own_value_get_their_own_control(seen):
    study = seen[0]
    assert study["labels"] == ["Unit: cost (cheap)", "Unit: cost (frugal)"]
    assert [value for _, value in as_numbers(study["refused"])] == [400, 410, None, None]
    assert "frugal+lake, frugal+desert" in study["errors"][0]


def test_plants_in_other_money_stay_converted(seen, folder):
    variants = data("compare", folder / "mixed", "--set", "economics.interest_rate=0.09")["variants"]
    assert {name: float(value) for name, value in seen[1]["ranking"]} == approx(
        {variant["name"]: variant["value"] for variant in variants}, rel=1e-9
    )
    assert set(seen[1]["fixed"]) == {True}
