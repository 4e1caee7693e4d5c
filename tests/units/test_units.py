"""Quantities and formulas."""

import pint
import pytest
from helpers import ROOT, SIMPLE, refusal, result, sets, write
from pytest import approx

from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.quantity import parse_quantity, parse_unit

DEFINED = [
    line.split(" = ")[0]
    for file in sorted((ROOT / "cestea_cli/units").glob("*.txt"))
    for line in file.read_text("utf-8").splitlines()
    if line[:1].isalpha()
]
IN_PINT = {
    "kt": "kilotonne",
    "Mt": "megatonne",
    "MMlb": "megapound",
    "MMgal": "megagallon",
    "bbl": "oil_barrel",
    "kcal": "kilocal_it",
    "Gcal": "gigacal_it",
    "Btu": "Btu_it",
    "MMBtu": "megaBtu_it",
    "kshort_ton": "1000 short_ton",
    "Gt": "gigatonne",
    "imperial_gal": "imperial_gallon",
    "kbbl": "1000 oil_barrel",
    "MMbbl": "1e6 oil_barrel",
    "Mcal": "megacal_it",
    "kBtu": "kiloBtu_it",
    "therm": "1e5 Btu_it",
    "Dth": "1e6 Btu_it",
    "tce": "7e6 kilocal_it",
    "PS": "metric_horsepower",
    "TR": "12000 Btu_it / hour",
    "kgf_cm2": "technical_atmosphere",
    "lbmol": "lb / g * mol",
    "NL": "atm * L / molar_gas_constant / (273.15 K)",
    "MMNm3": "1e6 atm * m**3 / molar_gas_constant / (273.15 K)",
    **{
        f"{prefix}Sm3": f"{size} atm * m**3 / molar_gas_constant / (288.15 K)"
        for prefix, size in (("k", 1e3), ("MM", 1e6), ("G", 1e9))
    },
    "kscf": "1e3 atm * ft**3 / molar_gas_constant / (519.67 degR)",
    "Bscf": "1e9 atm * ft**3 / molar_gas_constant / (519.67 degR)",
    "acre": "43560 ft**2",
    "l_DE": "35.9 MJ",
    "Nm3": "atm * m**3 / molar_gas_constant / (273.15 K)",
    "kNm3": "1000 atm * m**3 / molar_gas_constant / (273.15 K)",
    "Sm3": "atm * m**3 / molar_gas_constant / (288.15 K)",
    "scf": "atm * ft**3 / molar_gas_constant / (519.67 degR)",
    "MMscf": "1e6 atm * ft**3 / molar_gas_constant / (519.67 degR)",
}
PINT_BASE = {
    "mass": "kg",
    "length": "m",
    "time": "s",
    "year": "year",
    "energy": "J",
    "temperature": "K",
    "substance": "mol",
    "current": "A",
}


def test_every_unit_agrees_with_pint():
    registry = pint.UnitRegistry()
    for name in DEFINED:
        unit = parse_unit(name)
        base = " * ".join(f"{PINT_BASE[dimension]}**{power}" for dimension, power in unit.dimensions)
        assert unit.factor == approx(registry.Quantity(IN_PINT.get(name, name)).to(base).magnitude, rel=1e-9), name


@pytest.mark.parametrize(
    ("text", "number", "unit"),
    [
        ("1e6", 1e6, ""),
        ("1.0e6", 1e6, ""),
        ("010", 10, ""),
        ("10³ t", 1000, "t"),
        ("−5", -5, ""),
        ("3,10 MEUR", 3.1e6, "EUR"),
        ("0,125 t", 125, "kg"),
        ("1 200 EUR/kW", 1200, "EUR/kW"),
        ("1\u00a0200\u00a0€/t", 1200, "EUR/t"),
        ("1'200.5 CHF", 1200.5, "CHF"),
        ("1,200,000 USD", 1.2e6, "USD"),
        ("1.200,50 €", 1200.5, "EUR"),
        ("434 kt/a", 434000, "t/a"),
        ("2 m³/h", 2000, "L/h"),
        ("2 m^3", 2000, "L"),
        ("25 °C", 298.15, "K"),
        ("9 barg", 10.01325, "bar"),
        ("5 MWel", 5000, "kW"),
        ("5 MW_th", 5000, "kW"),
        ("$3.1M", 3.1e6, "USD"),
        ("EUR 60/MWh", 60, "EUR/MWh"),
        ("3.1 M€", 3.1e6, "EUR"),
        ("3 Mio. EUR", 3e6, "EUR"),
        ("60 eur/MWh", 0.06, "EUR/kWh"),
        ("17.64 USD_2007/kg", 17640, "USD_2007/t"),
        ("4 kJ/kg K", 4, "kJ/(kg*K)"),
        ("0.075 %/d", 0.00075, "1/d"),
    ],
)
def test_quantities_as_engineers_write_them(text, number, unit):
    read = parse_quantity(text)
    assert read.unit.fits(parse_unit(unit))
    assert read.unit.convert(read.number, parse_unit(unit)) == approx(number)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,200 EUR/kW", "1200 or 1.2"),
        *((f"5 {unit}", "ambiguous") for unit in ("ton", "mt", "MT", "mw", "Mscf", "EUR/mWh", "mEUR", "Mm3", "ML")),
        ("5 EUR/USD", "one currency"),
        ("5 t/", "not a unit"),
        ("1.2.3", "not a number"),
        ("2 * 3", "not one number"),
        ("1e999", "too large"),
    ],
)
def test_quantities_that_are_refused(text, cause):
    with pytest.raises(BadValueError) as refused:
        parse_quantity(text)
    assert cause in refused.value.message


def test_kinds_that_never_mix():
    for first, second in (("a", "h"), ("Nm3", "m3"), ("EUR", "USD"), ("EUR_2020", "EUR_2021")):
        assert not parse_unit(first).fits(parse_unit(second))


def with_formula(formula):
    return write(SIMPLE + f'parameters:\n  flow: 2 t/h\n  T: 500 degC\n  yield: 50 %\n  h: 3\n  value: "= {formula}"\n')


@pytest.mark.parametrize(
    ("formula", "value", "unit"),
    [
        ("1 + 2 * 3 ^ 2", 19, ""),
        ("-2^2 + 2^-1 + 2^3^2", 508.5, ""),
        ("8 / 4 / 2 - 3 - 1", -3, ""),
        ("yield * flow + 500 kg/min", 31, "t/h"),
        ("flow * 50 kWh/kg", 100, "MW"),
        ("4 MW/yield", 8, "MW"),
        ("4 t / h", 4 / 3, "t"),
        ("if(flow > 1 t/d, 1, 2) + (flow == 2000 kg / 1 hour)", 2, ""),
        ("max(flow, 1 kg/s)", 3.6, "t/h"),
        ("sqrt(4 m2)", 2, "m"),
        ("ceil(2.1) + floor(2.9) + abs(-1) + ln(exp(2)) + log10(100)", 10, ""),
        ("celsius(T + 20 K) + kelvin(T)", 1293.15, ""),
        ("T - 480 degC", 20, "K"),
        ("product.rate * economics.full_load_hours", 1000, "t/a"),
        ("108.13 USD", 100, "EUR"),
    ],
)
def test_formulas(formula, value, unit):
    found = result(with_formula(formula))["inputs"]["parameters.value"]
    assert (found["value"], found["unit"]) == (approx(value), unit)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("flow + 1 MW", "units do not fit"),
        ("flw * 2", "did you mean 'flow'"),
        ("value + 1", "in a cycle: parameters.value -> parameters.value"),
        ("2 * T", "celsius(T)"),
        ("4 t/h", "both a unit and a parameter"),
        ("1 / 0", "NaN or infinite"),
        ("9^9^9", "a power is at most"),
        ("flow ^ yield", "fixed power"),
        ("max(1,5, 2)", "is ambiguous"),
        ("1 < 2 < 3", "chained"),
        ("__import__(1)", "unknown function"),
        ("(" * 50 + "1" + ")" * 50, "nests"),
        ("1+" * 1500 + "1", "characters"),
    ],
)
def test_formulas_that_are_refused(formula, cause):
    assert cause in refusal("run", with_formula(formula))


def test_a_long_chain_of_parameters_runs_in_order_and_is_refused_backwards():
    chain = ["  p0: 1\n", *(f"  p{at}: = p{at - 1} + 1\n" for at in range(1, 1500))]
    file = write(SIMPLE + "parameters:\n" + "".join(chain))
    assert result(file, "streams.power.rate== p1499 * 1 kW")["lines"]["variable.power"]["mean"] == approx(75000)
    assert "depend on each other in a chain" in refusal(
        "run", write(SIMPLE + "parameters:\n" + "".join(chain[::-1])), *sets("name=x")
    )
