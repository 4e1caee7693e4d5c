"""What a reader can do with the what-if panel. SIMPLE's LCOP in EUR/t is 100 plus the price of power in EUR/MWh."""

import json
import math
from pathlib import Path

import numpy as np
import numpy_financial
import pytest
import yaml
from browser import visit
from helpers import SIMPLE, cestea, means, write
from pytest import approx

from cestea_cli.costing.cash_flow.valuation import IRR, PAYBACK
from cestea_cli.ledger import operations
from cestea_cli.ledger.source_choice import PICK
from cestea_cli.views.html import panel

HOSTILE = "</script><script>document.title='run'</script><img src=x onerror=alert(1)> $x^$ <!--"
LCOP = 'figures().find((figure) => figure.line === "lcop").value'
VISITS = {
    "change": (
        "simple",
        f"""const stale = [texts(".stale").length];
        set("streams.power.price", 40);
        const [field] = find("streams.power.price"), slider = field.closest(".control").querySelector("[type=range]");
        const typed = {{ lcop: {LCOP}, slider: slider.value }};
        Object.assign(typed, {{ answer: texts("#answer")[0], row: texts("#figures tr")[1] }});
        stale.push(texts(".stale").length, all("main section").length - 1);
        type(slider, 70);
        const dragged = {{ lcop: {LCOP}, field: field.value, unit: field.dataset.unit }};
        click("#reset");
        return {{ typed, dragged, reset: [{LCOP}, field.value], stale: [...stale, texts(".stale").length] }};""",
    ),
    "refuse": (
        "simple",
        f"""const changes = [["full_load_hours", 9000], ["full_load_hours", ""], ["amortization", 11]];
        const refused = changes.map(([key, value]) => {{
            click("#reset");
            set(`economics.${{key}}`, value);
            const values = figures().map((figure) => figure.value);
            return {{ values, errors: texts("#errors li"), answer: texts("#answer")[0] }};
        }});
        click("#reset");
        return {{ refused, after: {LCOP} }};""",
    ),
    "explain": (
        "simple",
        """set("streams.power.price", 40);
        click('[data-line="lcop"]');
        const first = texts("dialog")[0];
        click("dialog li button");
        return { first, second: texts("dialog")[0] };""",
    ),
    "copy": (
        "simple",
        f"""set("streams.power.price", 41.125);
        set("economics.interest_rate", 0.05);
        set("equipment.unit.cost", 2);
        click("#copy");
        return {{ scenario: page.getElementById("scenario").value, lcop: {LCOP} }};""",
    ),
    "share": (
        "share",
        f"""const [field] = find("economics.full_load_hours"), before = [field.value, field.dataset.unit];
        type(field, 25);
        return {{ before, lcop: {LCOP} }};""",
    ),
    "capital": (
        "named-factor",
        f"""const before = texts("#figures tr").filter((row) => row.startsWith("Other"));
        set("economics.capital_factor", 2);
        set("streams.water.price", 7);
        return {{ lcop: {LCOP}, other: [before, texts("#figures tr").filter((row) => row.startsWith("Other"))] }};""",
    ),
    "lifetime": (
        "financed",
        """return { lives: [25, 7.5, 90].map((years) => {
            set("economics.lifetime", years);
            return { npv: figures().find((figure) => figure.line === "npv").value, errors: texts("#errors li") };
        }) };""",
    ),
    "fixed": (
        "hourly",
        """const paths = ["operation.electrolyzer.capacity", "equipment.stack.scale", "basis.year"];
        return Object.fromEntries([...paths, "economics.lifetime"].map((path) => {
            const [field] = find(path);
            return [path, [field.disabled, field.closest(".control").textContent]];
        }));""",
    ),
    "hostile": (
        "hostile",
        """click('[data-line="variable.power"]');
        const [label] = find("streams.power.price")[0].labels;
        const pictures = [...page.images].map((image) => image.naturalWidth > 0);
        const [box] = texts("dialog");
        return { title: page.title, scripts: page.scripts.length, pictures, label: label.textContent, box };""",
    ),
}


def plants():
    simple = yaml.safe_load(SIMPLE)
    hostile = yaml.safe_load(SIMPLE) | {"name": HOSTILE, "description": HOSTILE, "scenarios": {HOSTILE: {}}}
    hostile["streams"]["power"] |= {"name": HOSTILE, "citation": HOSTILE}
    hourly = {
        "product": {"name": "hydrogen", "rate": "10000 t/a"},
        "economics": {"lifetime": "10 a"},
        "operation": {"grid": {"price": "50 EUR/MWh"}, "electrolyzer": {"capacity": "100 MW", "demand": "50 kWh/kg"}},
        "streams": {},
        "equipment": {
            "stack": {"plant_type": "turnkey", "scale": "= operation.electrolyzer.capacity"}
            | {"specific_cost": "1000 EUR_2023/kW"}
        },
    }
    return {
        "simple": simple | {"economics": simple["economics"] | {"amortization": "10 a"}},
        "financed": simple | {"product": simple["product"] | {"price": "250 EUR/t"}, "finance": {}},
        "share": simple | {"economics": simple["economics"] | {"full_load_hours": "50 %"}},
        "named-factor": simple
        | {"results": {"factor": {"formula": "= economics.capital_factor"}}}
        | {"streams": simple["streams"] | {"water": {"kind": "utility", "rate": "1 t/h", "price": "0 EUR/t"}}},
        "hourly": simple | hourly,
        "hostile": hostile,
    }


@pytest.fixture(scope="module")
def seen(program, tmp_path_factory):
    folder = tmp_path_factory.mktemp("what-if")
    for name, plant in plants().items():
        outcome = cestea("report", write(yaml.safe_dump(plant), folder / f"{name}.yaml"), "-o", folder / f"{name}.html")
        assert outcome.status == 0, outcome.err
    visits = [(f"{name}.html", 'width="1280"', script) for name, script in VISITS.values()]
    return dict(zip(VISITS, visit(program, folder, visits), strict=True))


def test_the_field_the_slider_and_the_figures_follow_each_other(seen):
    typed, dragged = seen["change"]["typed"], seen["change"]["dragged"]
    assert (float(typed["lcop"]), typed["slider"]) == (approx(140), "40")
    assert " ".join(typed["answer"].split()).endswith("140.0 EUR/t originally 150.0")
    assert typed["row"].split()[-2:] == ["140.0", "150.0"]
    assert (float(dragged["lcop"]), dragged["field"], dragged["unit"]) == (approx(170), "70", "EUR/MWh")
    assert [float(text) for text in seen["change"]["reset"]] == approx([150, 50])


def test_hours_that_were_written_in_percent_stay_in_percent(seen):
    assert seen["share"]["before"] == ["50", "%"]
    assert float(seen["share"]["lcop"]) == approx(50 + 100_000 / (0.25 * 8760))


def test_a_default_that_only_a_formula_names_and_a_cost_that_was_zero_both_count(seen):
    before, after = seen["capital"]["other"]
    assert (float(seen["capital"]["lcop"]), before, after[0].split()) == (approx(257), [], ["Other", "7.0"])


def test_every_other_section_says_that_it_does_not_follow(seen):
    before, marked, sections, after_reset = seen["change"]["stale"]
    assert (before, marked, after_reset) == (0, sections, 0)
    assert sections > 3


def test_a_refused_value_gives_the_message_and_no_result(seen):
    too_many, empty, too_long = seen["refuse"]["refused"]
    assert too_many["errors"] == empty["errors"]
    assert "economics.full_load_hours: this must be above 0 h/a and at most 8,7" in too_many["errors"][0]
    assert "the amortization is longer than the lifetime" in too_long["errors"][0]
    for refused in (too_many, empty, too_long):
        assert (set(refused["values"]), refused["answer"][:9]) == ({""}, "No result")
    assert float(seen["refuse"]["after"]) == approx(150)


def test_a_figure_opens_its_formula_with_the_current_values(seen):
    assert "= tcop / production" in seen["explain"]["first"]
    assert "tcop = 140,000 EUR/a (originally 150,000 EUR/a)" in seen["explain"]["first"]
    assert "ccop = 40,000 EUR/a" in seen["explain"]["second"]


def test_the_copied_scenario_gives_the_same_result(seen):
    file = write(yaml.safe_dump(plants()["simple"]) + seen["copy"]["scenario"])
    expected = 41.125 + 2e6 * 0.05 / (1 - 1.05**-10) / 1000
    assert [means(f"{file}:what_if")["lcop"], float(seen["copy"]["lcop"])] == approx([expected] * 2)
    assert cestea("validate", f"{file}:what_if", "--strict").status == 0


def test_the_lifetime_can_change_within_the_years_of_the_page(seen):
    """Without interest or tax, NPV is 200 kEUR for each year, less 1 MEUR."""
    longer, shorter, too_long = seen["lifetime"]["lives"]
    assert [float(longer["npv"]), float(shorter["npv"])] == approx([4e6, 0.5e6])
    assert too_long["npv"] == ""
    assert "only cestea can cost a longer lifetime" in too_long["errors"][0]


def test_an_input_that_the_page_cannot_follow_is_fixed_with_the_reason(seen):
    reasons = {
        "operation.electrolyzer.capacity": "changes the hourly operation",
        "equipment.stack.scale": "calculated as operation.electrolyzer.capacity",
        "basis.year": "shapes the model",
    }
    for path, reason in reasons.items():
        assert (seen["fixed"][path][0], reason in seen["fixed"][path][1]) == (True, True), path
    assert seen["fixed"]["economics.lifetime"][0] is False


def test_hostile_names_stay_text(seen):
    hostile = seen["hostile"]
    assert (hostile["title"], hostile["scripts"], all(hostile["pictures"])) == (HOSTILE, 2, True)
    assert hostile["label"] == f"{HOSTILE}: price"
    assert HOSTILE in hostile["box"]


def test_a_static_page_has_no_script_and_no_model():
    assert cestea("report", write(SIMPLE), "--static", "--output", "plant.html").status == 0
    page = Path("plant.html").read_text("utf-8")
    assert not any(text in page for text in ("<script", "script-src", "What if", "stale"))
    assert "<h2>Result</h2>" in page


def test_a_page_says_so_if_its_plant_is_too_large_for_the_panel(monkeypatch):
    monkeypatch.setattr(panel, "_MOST_LINES", 10)
    assert cestea("report", write(SIMPLE), "--output", "plant.html").status == 0
    page = Path("plant.html").read_text("utf-8")
    assert ("has no what-if panel" in page, "<script" in page) == (True, False)


def operation_cases():
    numbers, generator = [0.0, 1.0, -1.0, 0.07, 3.0000000000000004, 20.0, math.inf, math.nan], np.random.default_rng(1)
    known = [*vars(operations).values(), *operations.COMPARISONS.values()]
    counts = dict.fromkeys(("same", "negate", "abs", "exp", "ln", "log10", "ceil", "floor"), 1) | {"if": 3}
    for operation in (found for found in known if isinstance(found, operations.Operation)):
        for _ in range(60):
            yield operation, generator.choice(numbers, counts.get(operation.name, 2)).tolist()
    for _ in range(60):
        sources = [[generator.integers(2), generator.integers(3), generator.random()] for _ in range(3)]
        yield PICK, [float(number) for number in (generator.integers(1, 4), *np.ravel(sources))]
    # Flows with late outlays have several rates, or none.
    for _ in range(300):
        flows = [0.0] * generator.integers(2) + [-100.0, *generator.normal(10, 40, generator.integers(1, 40)).tolist()]
        yield from ((IRR, flows), (PAYBACK, np.cumsum(flows).tolist()))


def test_each_operation_gives_the_same_in_javascript(program):
    cases = [*operation_cases(), (IRR, [-100.0, 39, 59, 55, 20])]
    calls = json.dumps([[operation.javascript, args] for operation, args in cases])
    source = (Path(panel.__file__).parent / "script" / "operations.js").read_text("utf-8").replace("export ", "")
    write("<!doctype html>", "empty.html")
    script = f"{source}; return {calls}.map(([name, args]) => String(OPERATIONS[name](args)));"
    (results,) = visit(program, ".", [("empty.html", "", script)])
    for (operation, args), result in zip(cases, results, strict=True):
        with np.errstate(all="ignore"):
            expected = float(operation.compute(*np.array(args)))
        assert float(result) == approx(expected, rel=1e-9, nan_ok=True), (operation.name, args)
    assert float(results[-1]) == approx(numpy_financial.irr([-100, 39, 59, 55, 20]))
