"""Values as engineers in Europe, the US and Asia type them. Each expected value is worked by hand."""

from itertools import product

import pytest
from helpers import SIMPLE, means, refusal, result, sets, warning_codes, write
from pytest import approx

from cestea_cli.diagnostics import BadValueError
from cestea_cli.units.currencies import CURRENCIES
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.symbols import WORDS

READINGS = {
    "60 EUR/MWh": "6 ct/kWh|6 c€/kWh|6 €ct/kWh|6 euro cents per kWh|60 euros/MWh|0,06 €/kW h|60 Euro pro MWh",
    "60 USD/MWh": "6 US¢/kWh|6 ¢/kWh|6 US cents/kWh|0.06 $/kW·h|0.06 $/kW-hr|$60 per MWh|0.06 dollars/kilowatt-hour",
    "120 GBP/MWh": "12 p/kWh|12 GBp/kWh|12 pence per kWh|£120/MWh|120 pounds sterling/MWh",
    "12e6 USD": "$12m|$12MM|12 MM$|US$ 12 million|12 mn USD|$0.012B|1.2 x 10^7 USD|1.2×10⁷ $|USD 12M|12 000 k$",
    "4.5e6 EUR": "4,5 Mio. €|4500 T€|4500 TEUR|4.5 million EUR|€4.5m|4.5m EUR|0,0045 Mrd. Euro|4.500.000,- €",
    "2e7 INR": "2 crore INR|Rs. 2 Cr|₹200 lakh|2,00,00,000 rupees",
    "3000 CNY/t": "3000 RMB/t|3000 yuan/tonne|3000 元/吨|0.3 万元/吨",
    "40 AUD/MWh": "A$ 40/MWh|40 AU$/MWh|$40 AUD/MWh|40 $AUD/MWh|40 Australian dollars per MWh",
    "900 EUR_2020/kW": "900 EUR/kW (2020)|900 €2020/kW|900 EUR 2020/kW|900 €/kWel (2020)",
    "40 USD/(kW*a)": "40 $/kW-yr|40 $/kW/year|40 USD/kW·a|40 $/kW p.a.|40 $/kWa|40 $/kWyr",
    "90 EUR/t": "90 €/tCO2|90 €/t CO2e|90 EUR/t-CO2|90 €/MT|9 EUR/100 kg|90 € per metric ton|90 EUR t-1|90 €/dry tonne",
    "0.3 USD/Nm3": "300 $/1000 Nm3|300 $/1,000 Nm³|300 $/kNm3|0.3 $/m3(n)",
    "9 USD/MMBtu": "0.9 $/therm|9 $/Dth|9 $/mmbtu|9 $/MM Btu|9 $/million Btu",
    "0.003 USD/gal": "3 $/kgal|3 $/1000 gallons|0.3 USc/gal",
    "120 t/d": "120 tpd|120 MTPD|120 MT/day|5 te/h|5 tph|5000 KG/HR|120 t H2/d|120 t/d H2|120 tonnes per day",
    "500 kt/a": "500 ktpa|500 kta|0.5 Mtpa|0.5 MMTPA|0.5 million t/a|500k t/y|50 万吨/年|500000 jato|500 KT/A",
    "2000 bbl/d": "2000 bpd|2 kbpd|2 kb/d|2000 barrels per day|84000 gpd",
    "100 MMscf/d": "100 MMSCFD|100000 Mcf/d|0.1 bcfd",
    "6000 gal/h": "100 gpm|100 US gal/min|0.144 MGD",
    "45.359237 kmol/h": "100 lbmol/h|100 lb-mol/hr|45.359237 kgmole/h",
    "0.2 m3": "200 liters|200 dm3|2 hL|0.2 cu.m|0.2 cubic metres|0.2 M3",
    "9.290304 m2": "100 sq ft|100 sqft|9.290304 sqm|100 square feet",
    "31.01325 bar": "30 bar(g)|30 bar g|30 BARG|3 MPaG|3000 kPa (gauge)|31.01325 bar(a)|31.01325 bar abs",
    "5.916575 bar": "5 kg/cm2g|5 kgf/cm²(g)",
    "313.15 K": "40 C|40 deg C|40 ℃|104 F|104 degrees Fahrenheit|563.67 °R",
    "2.384 MW": "2384 KW|2.384 Mw|2.384 MWp|2.384 MW(e)|2384 kilowatts|2.384 MW_H2,LHV",
    "8000 h/a": "8000 hr/yr|8000 hrs p.a.|8000 hours per year",
    "20 a": "20 yrs|20 Years|20 Jahre|240 months",
    "0.03 1/a": "3 % p.a.|3 %/yr|3 percent per annum",
    "4 kJ/(kg*K)": "4 kJ/kg·K|4 kJ/kg-K|4 kJ/kg.K|4 kJ/kg C|4 kJ/kgK",
}


def same(unit, other):
    return unit.fits(other) and (unit.factor, unit.offset) == approx((other.factor, other.offset))


@pytest.mark.parametrize("meant", READINGS)
def test_spellings_of_one_value(meant):
    number, unit = parse_quantity(meant)
    for typed in READINGS[meant].split("|"):
        read = parse_quantity(typed)
        assert read.unit.fits(unit), typed
        assert read.unit.convert(read.number, unit) == approx(number), typed
        again = parse_quantity(str(read))
        assert same(again.unit, read.unit), typed
        assert again.unit.qualifiers == read.unit.qualifiers, typed


@pytest.mark.parametrize(
    ("meant", "headings"),
    [
        ("MUSD", "10^6 USD|1e6 USD|USD million|$MM|in million US$"),
        ("kUSD", "1000 USD|$1000|$1,000|$000|'000 USD|USD x 1000|thousands of dollars"),
        ("USD_2018", "2018$|2018 USD|USD (2018)|(USD 2018)"),
        ("MUSD_2016", "million 2016$|2016 M$|M$ 2016"),
        ("kt/a", "1000 t/a|10^3 t/yr"),
    ],
)
def test_units_as_headings_give_them(meant, headings):
    assert [heading for heading in headings.split("|") if not same(parse_unit(heading), parse_unit(meant))] == []


def test_every_currency_takes_every_prefix():
    for code, (prefix, factor) in product(CURRENCIES, {"": 1, "k": 1e3, "M": 1e6, "MM": 1e6, "G": 1e9}.items()):
        for typed in (f"{prefix}{code}_2020", f"{prefix}{code.lower()}2020", f"{prefix} {code} (2020)"):
            assert (parse_unit(typed).money, parse_unit(typed).factor) == ((code, 2020), factor), typed
        assert parse_unit(f"{prefix}{code}").money == (code, None)


def test_every_word_is_a_unit():
    assert [word for word, meaning in WORDS.items() if not same(parse_unit(word), parse_unit(meaning))] == []


@pytest.mark.parametrize(
    ("typed", "readings"),
    [
        ("100 $/ton", "t short_ton"),
        ("5 MTPA", "t/a Mt/a"),
        ("50 M lb/yr", "klb MMlb"),
        ("3 $/Mscf", "kscf MMscf"),
        ("¥100", "JPY CNY"),
        ("400 kr/MWh", "DKK NOK SEK"),
        ("5 pounds/h", "lb GBP"),
        ("6 c$/kWh", "US¢ CAD"),
        ("20 mw", "MW mW"),
        ("2 Bio. EUR", "billion 10^12"),
        ("10 m3 STP/h", "Nm3 Sm3"),
    ],
)
def test_two_readings_are_both_named(typed, readings):
    with pytest.raises(BadValueError) as refused:
        parse_quantity(typed)
    assert set(readings.split()) <= set(refused.value.fix.replace(",", "").split())


@pytest.mark.parametrize("typed", ["5 kgx", "5 tooe", "5 RMX", "5 barx", "5 kW_h", "5 t_US", "5 1000 USD", "5-7 %"])
def test_no_unit_is_guessed(typed):
    with pytest.raises(BadValueError) as refused:
        parse_quantity(typed)
    assert "did you mean" not in refused.value.fix


def test_a_cent_without_a_currency_is_the_plants():
    price = "streams.power.price=5 cents/kWh"
    for currency, warnings in (("EUR", []), ("USD", []), ("GBP", ["currency"])):
        overrides = f"basis.currency={currency}", price
        assert means(write(SIMPLE), *overrides)["variable.power"] == approx(50000)
        assert warning_codes(write(SIMPLE), *overrides) == warnings
    assert warning_codes(write(SIMPLE), "basis.currency=USD", "streams.power.price=5 ct/kWh") == ["currency"]


def test_a_dollar_that_names_its_country_is_in_no_doubt():
    for price in ("50 Canadian dollars/MWh", "$50 CAD/MWh"):
        found = result(write(SIMPLE), "basis.currency=CAD", f"streams.power.price={price}")
        assert found["lines"]["variable.power"]["mean"] == approx(50000)
        assert "currency" not in [each["code"] for each in found["warnings"] + found["notes"]]


@pytest.mark.parametrize(
    ("formula", "value", "unit"),
    [
        ("€12m + 2 * €250k", 12.5e6, "EUR"),
        ("max(€1.5 billion, €2bn)", 2e9, "EUR"),
        ("€0.06/kWh * 2 MWh", 120, "EUR"),
        ("0.06 €/kW·h * 2 MWh", 120, "EUR"),
        ("40 €/kW-yr * 2 MW", 80_000, "EUR/a"),
        ("5 €/kg H2 * 2 t H2/h", 10_000, "EUR/h"),
        ("90 €/t(CO2) * 2 t", 180, "EUR"),
        ("3 % p.a. * 1 MEUR", 30_000, "EUR/a"),
        ("2 t per day * 3 d", 6, "t"),
        ("2 t·share·share", 0.5, "t"),
        ("2 t*kelvin(heat)", 600, "t"),
        ("5 MW-year", 2, "MW"),
    ],
)
def test_values_are_typed_in_a_formula_as_elsewhere(formula, value, unit):
    blocks = "parameters: {share: 0.5, heat: 300 K, year: 3 MW}\n"
    blocks += f"results: {{x: {{formula: '= {formula}', unit: {unit}}}}}\n"
    assert means(write(SIMPLE + blocks))["results.x"] == approx(value)


def test_only_a_yearly_rate_is_given_per_annum():
    assert means(write(SIMPLE), "economics.interest_rate=10 % p.a.")["annuity_factor"] == approx(0.162745, rel=1e-5)
    assert "pure number" in refusal("run", write(SIMPLE), *sets("streams.power.transport=10 % p.a."))


def test_a_parameter_hides_a_trade_unit_in_a_formula():
    file = write(SIMPLE + "parameters:\n  C: 2\n  therm: 4\n  a1: = 8 MW/C/therm\n  a2: = 2 million EUR + 500 T€\n")
    inputs = result(file)["inputs"]
    assert [inputs[f"parameters.{name}"]["value"] for name in ("a1", "a2")] == [1, 2.5]
