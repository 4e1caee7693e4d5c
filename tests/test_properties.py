"""What holds for every plant."""

import numpy as np
import pytest
from helpers import METHANOL, WORKED, cestea, means, plant, result
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import quantity
from cestea_cli.ledger.formula import FormulaContext, compile_formula
from cestea_cli.units.quantity import parse_quantity

METHODS = st.sampled_from(["cestea", "towler", "turton", "hand", "annuity", "bare_module", "guthrie_ulrich"])
SOURCES = st.fixed_dictionaries(
    {
        "reference_cost": st.floats(0.1, 50).map("{!r} MUSD_2010".format),
        "reference_scale": st.floats(1, 200).map("{!r} t/h".format),
        "scaling_factor": st.floats(0.3, 1),
        "scope": st.sampled_from(["purchased", "installed", "fci"]),
    }
)
ITEMS = st.fixed_dictionaries(
    {
        "plant_type": st.sampled_from(["solid", "solid_fluid", "fluid", "electrolyzer", "turnkey"]),
        "scale": st.floats(1, 200).map("{!r} t/h".format),
        "extrapolate": st.just(True),
        "sources": st.dictionaries(st.sampled_from("abc"), SOURCES, min_size=1),
    },
    optional={"material_factor": st.floats(1, 2), "max_scale": st.just("30 t/h"), "count": st.integers(1, 3)},
)


@given(METHODS, st.dictionaries(st.sampled_from("uvwx"), ITEMS, min_size=1))
def test_parts_sum_to_totals_and_the_mean_lies_between(method, equipment):
    streams = {"power": {"kind": "utility", "rate": "5 MW", "price": "60 EUR/MWh"}}
    lines = result(plant(method=method, product={"rate": "3 t/h"}, equipment=equipment, streams=streams))["lines"]
    assert all(span["min"] <= span["mean"] <= span["max"] for span in lines.values())
    for case in ("min", "mean", "max"):
        value = {name: span[case] for name, span in lines.items()}
        for total, prefix in (("fci", "fci."), ("fci", "capital."), ("vcop", "variable."), ("fcop", "fixed.")):
            assert value[total] == approx(sum(part for name, part in value.items() if name.startswith(prefix)))
        assert value["tpec"] == approx(
            sum(value[f"equipment.{name}"] for name, item in equipment.items() if item["plant_type"] != "turnkey")
        )
        assert value["tci"] == approx(value["fci"] + value["wc"])
        assert value["tcop"] == approx(value["vcop"] + value["fcop"] + value["depreciation"])


SPELLINGS = {
    "product.rate": ["10000 kg/h", "240 t/d", "0.24 kt/d"],
    "equipment.electrolyzer.scale": ["0.1 GW", "100000 kWel", "360 GJ/h"],
    "equipment.electrolyzer.specific_cost": ["1.2 MEUR_2017/MW", "1,2 €_2017/W"],
    "equipment.column.scale": ["360 t/d", "120 kt/a", "250 kg/min"],
    "equipment.column.max_scale": ["144 t/d", "48 kt/a"],
    "equipment.air_capture.scale": ["112 kt/a", "336 t/d"],
    "streams.electricity.price": ["0.06 EUR/kWh", "= 60 EUR / 3.6 GJ"],
    "streams.water.rate": ["5 L/s", "135000 m³/a"],
    "catalysts.methanol_catalyst.ghsv": ["240000 1/d", "10000 h⁻¹", "10000 /h"],
    "economics.interest_rate": ["0.07", "7%"],
    "economics.lifetime": ["25", "300 months", "25 years"],
}


@given(st.fixed_dictionaries({path: st.sampled_from(texts) for path, texts in SPELLINGS.items()}))
def test_a_change_of_units_changes_nothing(spelling):
    changed, plain = means(WORKED, *(f"{path}={text}" for path, text in spelling.items())), means(WORKED)
    totals = [name for name in plain if name.startswith(("equipment.", "variable.", "fixed.", "lcop", "tci"))]
    assert [changed[name] for name in totals] == approx([plain[name] for name in totals], rel=1e-12)


RANGES = {
    (WORKED, "equipment.reactor.scale"): (0.1, 400, "t/h"),
    (WORKED, "equipment.column.scale"): (-2, 40, "t/h"),
    (WORKED, "equipment.column.train_discount"): (0.5, 1, ""),
    (WORKED, "equipment.compressor.scale"): (0.01, 100, "MW"),
    (WORKED, "equipment.reactor.sources.small.scaling_factor"): (0.2, 1, ""),
    (WORKED, "economics.lifetime"): (15, 40, "a"),
    (WORKED, "economics.design_hours"): (5000, 9000, "h"),
    (WORKED, "factors.maintenance"): (0, 10, "%"),
    (WORKED, "basis.cost_index.2007"): (400, 600, ""),
    (WORKED, "streams.water.price"): (-3, 9, "USD_2010/m3"),
    (METHANOL, "parameters.output"): (0.5, 80, "t/h"),
    (METHANOL, "equipment.electrolyzer.sources.dea.reference_cost"): (50, 150, "MEUR_2020"),
    (METHANOL, "equipment.co2_compressor.sizing.compressor.inlet_temperature"): (-20, 90, "degC"),
    (METHANOL, "parameters.co2"): (5, 30, "t/h"),
    (f"{METHANOL}:financed", "economics.lifetime"): (4, 45, "a"),
    (f"{METHANOL}:financed", "product.price"): (500, 4000, "EUR/t"),
}


@pytest.mark.slow
@given(st.sampled_from(list(RANGES)), st.lists(st.floats(0, 1), min_size=2, max_size=3))
def test_every_point_of_a_sweep_equals_a_run(subject, shares):
    (file, path), (low, high, unit) = subject, RANGES[subject]
    texts = [f"{low + share * (high - low)!r} {unit}" for share in (*shares, 0.6)]
    sweep = cestea("sweep", file, "--vary", f"{path}={';'.join(texts)}", "--format", "json").json
    for text, point in zip(texts, sweep["points"], strict=True):
        [single] = cestea("run", file, "--set", f"{path}={text}", "--format", "json").json["results"]
        assert bool(point["problem"]) == bool(single["errors"])
        if not single["errors"]:
            for name, value in point["lines"].items():
                expected = single["lines"][name]["mean"]
                assert value == (expected and approx(expected, rel=1e-9)), name


PIECES = st.sampled_from(
    [
        *"0123456789.,eE+-*/^() _%€$°²³⁻−'\t=<>",
        "t",
        "h",
        "MW",
        "EUR",
        "_2020",
        "Mio.",
        "degC",
        "barg",
        "m",
        "x",
        "if(",
        "min(",
        "ln(",
        "**",
        "1e308",
        "٣",
    ]
)
JUNK = st.lists(PIECES, max_size=14).map("".join) | st.text(max_size=12)


@given(st.lists(JUNK, min_size=60, max_size=60))
def test_the_parsers_give_a_value_or_a_clean_error(texts):
    scope = FormulaContext(lambda name: quantity("2 t/h"), lambda literal: literal)
    for text in texts:
        for read in (
            lambda t: parse_quantity(t).number,
            lambda t: parse_quantity(f"1 {t}").number,
            lambda t: compile_formula(t, scope).mean,
        ):
            try:
                with np.errstate(all="ignore"):
                    assert isinstance(read(text), float)
            except BadValueError as error:
                assert error.message
