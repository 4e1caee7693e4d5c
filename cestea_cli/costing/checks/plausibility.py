"""Warnings for values that fit their key but are probably mistakes: in notation, size or substance."""

import math
import re
from functools import cache
from typing import NamedTuple

from cestea_cli.costing.checks.qualifiers import check_qualifiers
from cestea_cli.costing.equipment.items import Item
from cestea_cli.diagnostics import BASIS_MONEY, BadValueError, Diagnostic, Severity
from cestea_cli.ledger.expression import Expr, absolute, all_of, any_of, constant, maximum, minimum, negation, where
from cestea_cli.ledger.lines import Line
from cestea_cli.ledger.printing import named_in
from cestea_cli.plant.values.basis import nearest_index, table_rate
from cestea_cli.plant.values.chemistry import (
    element_masses,
    formula_of,
    is_near,
    known_fuel,
    megajoules_per_kg,
    mistyped_formula,
)
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import AMBIGUOUS, NUMBER, decimal_mark_of, figure
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Unit


def given(inputs: Inputs, path: str) -> list[Line]:
    """Return the user's value at a path, or its points if it is given by year."""
    if (line := inputs.ledger.lines.get(path)) is None:
        return []
    points = f"{path}.by_year."
    found = [line] if line.place else [used for used in named_in(line) if used.local_name.startswith(points)]
    return [line for line in found if line.place is not None and line.place.by_user]


def warn(inputs: Inputs, line: Line, code: str, message: str, fix: str) -> None:
    """Warn about how a value is written. Such a warning holds at every point of a study."""
    inputs.suspect.add(line.local_name)
    inputs.findings.add(Diagnostic(code, message, fix, line.place, line.local_name, "warning"))


def warn_unless(inputs: Inputs, holds: Expr, line: Line, message: str, fix: str) -> None:
    """Add a check on a value, unless an earlier and more specific check on it has failed."""
    if line.local_name in inputs.suspect:
        return
    inputs.ledger.check(holds, Diagnostic("implausible", message, fix, line.place, line.local_name, "warning"))
    if inputs.ledger.checks[-1].failure():
        inputs.suspect.add(line.local_name)


# Values in these units reach thousands. Those in _WHOLE never have three decimals, and those in _LARGE rarely do.
_WHOLE = "money money/a money/kW h h/a t/a kg/a m3/a kWh/a MWh/a GJ/a kJ/kg kcal/kg"
_LARGE = "money/t t/d kW kWh kg kg/h kg/d lb/h L/h m3/d bbl/d Nm3/h Nm3/d kWh/t m2 km"
# A sign or word, the currency that it is read as, and those that use it too.
_SHARED_SIGNS = (
    (r"(?<![A-Za-z])(?<!US )(?:(?:MM|[kKM])?\$|¢|dollar)", "USD", "AUD CAD NZD SGD HKD TWD MXN CLP COP ARS"),
    (r"(?<![A-Za-z€-])(?<!US )ct\b", "EUR", "USD AUD CAD NZD SGD ZAR"),
    (r"\bRs\b|(?i:rupee)", "INR", "PKR LKR"),
)
# A word that is read as a hundredth of the plant's currency, and the currencies in which it is one.
_HUNDREDTHS = (
    (r"(?i)(?<![a-z])(?:c|cents?|centimes?)\b", "EUR USD AUD CAD NZD SGD HKD ZAR CHF", "US¢ or €ct"),
    (r"(?i)[øö]re\b", "DKK NOK SEK", "cDKK, cNOK or cSEK"),
)


def check_numerals(inputs: Inputs) -> None:
    typed = [line for line in inputs.ledger.own_lines.values() if line.place and line.place.is_typed]
    literals = " ; ".join(line.written for line in typed if not line.written.startswith("="))
    marks = {decimal_mark_of(number) for number in re.findall(rf"(?<![\w.,]){NUMBER}", literals.replace("..", " ; "))}
    for line in typed:
        if "." in line.written:
            _check_thousands(inputs, line, "comma" in marks, "point" in marks)
        if line.unit.money or line.unit.power_of("money"):
            _check_currency(inputs, line)
        if "Mt" in line.written or "mW" in line.written:
            _check_prefix(inputs, line)


def _check_thousands(inputs: Inputs, line: Line, has_comma: bool, has_point: bool) -> None:
    """Warn of a point that may group thousands. `has_comma` and `has_point` describe the plant's other numbers."""
    is_formula = line.written.startswith("=")
    for found in (found for found in AMBIGUOUS.finditer(line.written) if found[2] == "."):
        unit, digits = _unit_after(line.written[found.end() :]) if is_formula else line.unit, found[3]
        if unit is None or not unit.dimensions or (line.bounds and not line.bounds.allows(line.value * 1000)):
            continue
        is_large = _is_one_of(unit, _LARGE) or _is_one_of(unit, "money money/a", 1e3)
        is_suspect = (
            _is_one_of(unit, _WHOLE)
            or (has_comma and not has_point and not is_formula)
            or (is_large and (digits.endswith("00") or not has_point))
            or (digits == "000" and not has_point and not unit.fits(parse_unit("a")))
        )
        if is_suspect:
            small, large = f"{float(found[0]):g}", found[1] + digits
            message = f"'{found[0]}' is read as {small}, but may mean {large}"
            fix = f"write {large}, or state decimal_mark: comma or point at the top of the file"
            if is_formula:
                fix = f"write {large}; in a formula, a point is always the decimal mark"
            warn(inputs, line, "ambiguous-number", message, fix)


def _unit_after(text: str) -> Unit | None:
    try:
        return parse_unit(re.split(r"[ ,)]|^[-+*/^]", text.strip())[0])
    except BadValueError:
        return None


def _is_one_of(unit: Unit, names: str, multiple: float = 1) -> bool:
    own, others = with_money(unit, None), map(parse_unit, names.split())
    return any(own.fits(other) and math.isclose(own.factor, other.factor * multiple) for other in others)


def _check_currency(inputs: Inputs, line: Line) -> None:
    currency, money = inputs.basis.currency, line.unit.money
    for sign, meaning, others in _SHARED_SIGNS:
        is_so_read = line.written.startswith("=") or (money is not None and money.currency == meaning)
        if currency in others and is_so_read and (found := re.search(sign, line.written)):
            message = f"'{found[0]}' is read as {meaning}, not as the plant's {currency}"
            fix = f"write the currency's code, {meaning} or {currency}; cents are c{meaning} or c{currency}"
            # Such plants do quote in US dollars by $, so that alone is no warning.
            severity: Severity = "note" if "$" in found[0] else "warning"
            inputs.findings.add(Diagnostic("currency", message, fix, line.place, line.local_name, severity))
    for word, owners, examples in _HUNDREDTHS if f"c{BASIS_MONEY}" in dict(line.unit.symbols) else ():
        if currency not in owners and (found := re.search(word, line.written)):
            message = f"'{found[0]}' is read as a hundredth of {currency}"
            warn(inputs, line, "currency", message, f"name its currency, as in {examples}")


def _check_prefix(inputs: Inputs, line: Line) -> None:
    """Warn of unlikely prefixes: a price per megatonne, megatonnes per day, or a rate in milliwatts."""
    symbols = {symbol.partition("_")[0]: power for symbol, power in line.unit.symbols}
    is_price = line.local_name.partition(".by_year.")[0].endswith("price")
    if (is_price and symbols.get("Mt") == -1) or (symbols.get("Mt") == 1 and line.unit.power_of("time") == -1):
        warn(inputs, line, "implausible", "Mt is read as a million tonnes", "write t if metric tons were meant")
    elif symbols.get("mW") == 1 and line.local_name.endswith(".rate"):
        warn(inputs, line, "implausible", "mW is read as a milliwatt", "write MW if megawatts were meant")


class _Prices(NamedTuple):
    """The plausible prices of a substance, in EUR/kg."""

    least: float
    most: float


_BULK = (
    "wood woodchips chips pellets biomass straw stover bagasse corn grain wheat coal coke char biochar charcoal "
    "limestone lime cement clinker sand steel urea ash slag sludge manure diesel gasoline kerosene naphtha"
)
# These limits are our own, and far wider than market prices.
_PRICES = {
    "water": _Prices(0, 0.05),
    "H2O": _Prices(0, 0.5),
    "H2": _Prices(0.05, 100),
    **dict.fromkeys(("CO2", "O2", "N2"), _Prices(0.0005, 5)),
    **dict.fromkeys(_BULK.split(), _Prices(0.0005, 15)),
}
_FUEL_PRICES = _Prices(0.005, 20)
_LABORATORY_KG = 5000  # per year; a smaller amount is a laboratory supply and may have any price


def check_prices(inputs: Inputs, path: str, names: list[str], per_euro: float) -> None:
    """Warn of a price that seems to confuse kg and t. The first known word or formula in `names` is the substance."""
    for line in given(inputs, f"{path}.price"):
        price, per = inputs.values[line.local_name], with_money(line.unit, None).denominator()
        assert price is not None
        if "water" in names and price.fits("money/L"):
            price, per = price.to("money/L").relabel(parse_unit("money/kg")), per * parse_unit("kg/L")
        usual, is_per_kg = _usual_prices(names), per.factor < 10
        if not price.fits("money/kg") or not (is_per_kg or usual or path == "product"):
            continue
        euros = absolute(price.number_in("money/kg")) / per_euro
        if is_per_kg:
            holds = _is_not_too_high(inputs, path, price, euros, usual)
            warn_unless(inputs, holds, line, "this price is implausibly high", "check whether it is per t, not per kg")
        else:
            holds = any_of(euros <= 0, _is_not_too_low(inputs, path, price, euros, usual))
            warn_unless(inputs, holds, line, "this price is implausibly low", "check whether it is per kg, not per t")


def _usual_prices(names: list[str]) -> _Prices | None:
    listed = next((_PRICES[name] for name in names if name in _PRICES), None)
    return listed or (_FUEL_PRICES if known_fuel(names[-1]) else None)


def _is_not_too_low(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    holds = euros >= (usual.least if usual else 0)
    return all_of(holds, any_of(euros > 0.1, _price_over_cost(inputs, price) > 0.01)) if path == "product" else holds


def _is_not_too_high(inputs: Inputs, path: str, price: Expr, euros: Expr, usual: _Prices | None) -> Expr:
    if path == "product":
        return euros <= usual.most if usual else any_of(euros < 2, _price_over_cost(inputs, price) < 100)
    lines = inputs.ledger.lines
    if (line := lines.get(f"variable.{path.partition('.')[2]}")) is None or "fci" not in lines:
        return constant(1)
    cost = absolute(line.number_in("money/a"))
    is_laboratory_amount = cost < absolute(price.number_in("money/kg")) * _LABORATORY_KG
    if usual:
        return any_of(euros <= usual.most, is_laboratory_amount)
    turnover = cost / lines["fci"].number_in("money")
    # An expensive feedstock is plausible if the revenue covers it.
    revenue = _revenue(inputs)
    is_modest = any_of(euros < 15, turnover < 10)
    if revenue is not None:
        is_modest = where(revenue > 0, cost < 2 * revenue, is_modest)
    return any_of(euros < 2, is_laboratory_amount, all_of(is_modest, turnover < 100))


def _price_over_cost(inputs: Inputs, price: Expr) -> Expr:
    lines = inputs.ledger.lines
    if "tcop" not in lines or not lines["production"].fits("t/a"):
        return constant(1)
    return absolute(price * lines["production"] / lines["tcop"]).number_in("1")


def _revenue(inputs: Inputs) -> Expr | None:
    """Return price × production in money per year, if the price is in the product's unit and is not suspect."""
    price, made = inputs.values.get("product.price"), inputs.ledger.lines.get("production")
    if price is None or made is None or "product.price" in inputs.suspect or not (price * made).fits("money/a"):
        return None
    return (price * made).number_in("money/a")


_KWH = 3.6
_US_ENERGY = re.compile("Btu|therm|Dth")


def check_heating_values(inputs: Inputs, path: str, formula: str) -> None:
    for key in ("lhv", "hhv") if formula else ():
        for line in given(inputs, f"{path}.{key}"):
            if (value := megajoules_per_kg(line, formula)) is None:
                continue
            if known_fuel(formula):
                _check_against_fuel(inputs, line, value, key, formula)
            else:
                _check_against_oxygen(inputs, line, value, formula)
    _check_order(inputs, path)
    for line in given(inputs, f"{path}.price"):
        _check_implied(inputs, line, path)


def _check_against_oxygen(inputs: Inputs, line: Line, value: Expr, formula: str) -> None:
    """Compare a heating value with Thornton's rule: about 13.1 MJ per kg of the oxygen that burns the fuel."""
    masses = element_masses(formula)
    oxygen = masses.get("C", 0) * 32 / 12 + masses.get("H", 0) * 8 - masses.get("O", 0)
    if (usual := 13.1 * oxygen / sum(masses.values())) > 1:
        holds = all_of(absolute(value * _KWH / usual - 1) > 0.15, value < 2 * usual)
        message = f"this is far from that of {formula}, about {figure(usual, 2)} MJ/kg"
        warn_unless(inputs, holds, line, message, "check whether it is in MJ/kg or in kWh/kg")


def _check_against_fuel(inputs: Inputs, line: Line, value: Expr, key: str, formula: str) -> None:
    fuel, other = known_fuel(formula), "hhv" if key == "lhv" else "lhv"
    own, others = getattr(fuel, key), getattr(fuel, other)
    is_other = all_of(is_near(value, others), absolute(value / own - 1) > 0.03)
    fix = f"check the number and its unit, or write {figure(own)} MJ/kg"
    if is_other.mean:
        fix = f"it is the {other.upper()}: give it as {other}"
    elif abs(value.mean * _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean)} kWh/kg if that was meant"
    elif abs(value.mean / _KWH / own - 1) < 0.05:
        fix = f"write {figure(value.mean / _KWH)} MJ/kg if that was meant"
    message = f"this contradicts the formula {formula}, whose {key.upper()} is {figure(own)} MJ/kg"
    warn_unless(inputs, all_of(absolute(value / own - 1) < 0.12, negation(is_other)), line, message, fix)


def _check_order(inputs: Inputs, path: str) -> None:
    for lhv, hhv in zip(given(inputs, f"{path}.lhv"), given(inputs, f"{path}.hhv"), strict=False):
        if lhv.unit.fits(hhv.unit) and lhv.name not in inputs.suspect:
            warn_unless(inputs, hhv >= lhv * 0.999, hhv, "this is below the lhv", "check both, and their units")


def _check_implied(inputs: Inputs, price: Line, path: str) -> None:
    """Warn where a price per energy is read by the formula's LHV, but US units or a stated hhv suggest the HHV."""
    lines = inputs.ledger.lines
    amount = lines.get("production" if path == "product" else f"flow.{path.partition('.')[2]}")
    if amount is None or amount.unit.power_of("energy") or not price.unit.power_of("energy") or price.unit.qualifiers:
        return
    is_implied = f"{path}.lhv" in lines and not given(inputs, f"{path}.lhv")
    if is_implied and (given(inputs, f"{path}.hhv") or _US_ENERGY.search(str(price.unit))):
        message = "this is taken to be by the LHV, but may be by the HHV"
        warn(inputs, price, "qualifier", message, "write _HHV or _LHV after its unit of energy")


def check_substances(inputs: Inputs, per_euro: float | None) -> None:
    """Check the product and the streams. `per_euro` is the value of a euro in the plant's currency, if known."""
    streams = inputs.root.block("streams")
    owners = {"product": inputs.root.block("product")} | {f"streams.{id}": streams.block(id) for id in streams}
    for path, block in owners.items():
        formula = str(block.get("formula", ""))
        if meant := mistyped_formula(formula):
            message, fix = f"{formula} is another substance than {meant}", f"write {meant} if that was meant"
            inputs.findings.add(Diagnostic("formula", message, fix, block["formula"].place, path, "warning"))
        # The last word names the substance, as in green_hydrogen.
        words = [re.split(r"[\s_.-]+", str(name).strip())[-1].lower() for name in (block.get("name", ""), path)]
        named = next(filter(None, map(formula_of, words)), "")
        # Other names, such as methane, are also used for mixtures.
        check_heating_values(inputs, path, formula or ("H2" if named == "H2" else ""))
        if per_euro is not None:
            check_prices(inputs, path, [*words, formula_of(formula) or named], per_euro)


_YEAR_HOURS = 8760


def _check_economics(inputs: Inputs) -> None:
    for key in ("full_load_hours", "design_hours"):
        for line in given(inputs, f"economics.{key}"):
            _check_hours(inputs, line)
    for path in ("economics.interest_rate", "finance.discount_rate", "finance.tax_rate"):
        for line in given(inputs, path):
            _check_percentage(inputs, line)


def _check_hours(inputs: Inputs, line: Line) -> None:
    hours = line.number_in("h/a")
    value, holds = hours.mean, any_of(hours > 100, hours <= 0)
    if value <= 1:
        fix = f"write {value * _YEAR_HOURS:.6g} h if it is a share of the year"
    elif value * 1000 <= 8784:
        fix = f"write {value * 1000:.6g} h if the point marks thousands"
    elif value <= 100:
        fix = f"write {value / 100 * _YEAR_HOURS:.6g} h if it is a percentage of the year"
    else:
        fix = f"write {value * 24:.6g} h if these are days, or add the unit h"
    if line.written.replace(".", "").isdigit():
        holds = all_of(holds, any_of(hours < 250, hours > 366))
    warn_unless(inputs, holds, line, "this is implausible as hours in a year", fix)


def _check_percentage(inputs: Inputs, line: Line) -> None:
    if "%" in line.written and not line.written.startswith("="):
        least = 0.005 if line.local_name.endswith("tax_rate") else 0.002
        fix = f"write {figure(line.mean * 1e4)} % if a fraction was meant"
        warn_unless(inputs, any_of(line <= 0, line >= least), line, "this is implausibly low as a percentage", fix)


class _Range(NamedTuple):
    """A plausible range. `if_low` and `if_high` are the advice for a value outside it."""

    low: float
    high: float
    unit: str = "1"
    if_low: str = ""
    if_high: str = ""


_PERCENT = "check whether it lacks its % sign"
# By key, with money in euros. The ranges are ours, and far wider than any real plant; docs/units.md lists them.
_RANGES = {
    "price": _Range(0.5, 2000, "money/MWh", "check whether it is per kWh", "check whether it is per MWh, or in cents"),
    "specific_cost": _Range(20, 50_000, "money/kW", "check whether it is per kW or W", "check whether it is per MW"),
    "wage": _Range(0.2, 1000, "money/h", if_high="check whether it is per year; a wage is per hour"),
    "lhv": _Range(0.1, 145, "MJ/kg"),
    "hhv": _Range(0.1, 145, "MJ/kg"),
    "density": _Range(0.01, 25_000, "kg/m3"),
    "interest_rate": _Range(0, 0.5),
    "discount_rate": _Range(0, 0.5),
    "escalation": _Range(-0.25, 0.25, if_high=_PERCENT),
    "degradation": _Range(0, 0.2, if_high=_PERCENT),
    "location_factor": _Range(0.2, 5),
    "capital_factor": _Range(0.1, 10),
    "material_factor": _Range(0.1, 20),
}
_RATE_YEAR = 2023  # the year hardly matters for ranges this wide
_MAX_RATIO_TO_TABLE = 3
_MAX_SOURCE_RATIO = 50


def check_plausible(inputs: Inputs, items: list[Item]) -> None:
    check_numerals(inputs)
    _check_economics(inputs)
    check_substances(inputs, _per_euro(inputs.basis.currency))
    check_qualifiers(inputs, items)
    electrolyzers = tuple(f"{item.block.path}." for item in items if item.plant_type == "electrolyzer")
    for path, value in inputs.values.items():
        key = path.partition(".by_year.")[0].rpartition(".")[2]
        if key not in _RANGES or value is None or path.startswith("parameters."):
            continue
        if _is_given(line := inputs.ledger[path]) and (key != "specific_cost" or path.startswith(electrolyzers)):
            usual = _RANGES[key]
            if key == "price" and _is_consumable(inputs, path):
                usual = usual._replace(low=0)  # variable O&M is often priced per MWh of output
            _check_range(inputs, line, value, usual)
    for item in items:
        if len(item.sources) > 1:
            _check_agreement(inputs, item)
    basis = [line for name, line in inputs.ledger.own_lines.items() if name.startswith("basis.")]
    _check_indices(inputs, [line for line in basis if line.local_name.startswith("basis.cost_index.")])
    for line in basis:
        if line.local_name.startswith("basis.exchange_rates.") and _is_given(line):
            _check_rate(inputs, line)


def _is_consumable(inputs: Inputs, path: str) -> bool:
    block, name = path.split(".")[:2]
    return block == "streams" and inputs.root.block(block).block(name).get("kind") == "consumable"


def _is_given(line: Line) -> bool:
    return line.place is not None and line.place.by_user


def _per_euro(currency: str) -> float | None:
    found = table_rate(currency, "EUR", _RATE_YEAR)
    return None if found is None else found[0]


@cache
def _limits(usual: _Range, currency: str) -> tuple[float, float, str] | None:
    """Return the ends of a range in a currency, and the message for a value outside them."""
    if (rate := _per_euro(currency) if "money" in usual.unit else 1) is None:
        return None
    low, high = usual.low * rate, usual.high * rate
    unit = "" if usual.unit == "1" else usual.unit.replace("money", currency)
    return low, high, f"this is implausible, outside {figure(low, 2)} to {figure(high, 2)} {unit}".strip()


def _check_range(inputs: Inputs, line: Line, value: Expr, usual: _Range) -> None:
    if not value.fits(usual.unit) or (limits := _limits(usual, inputs.basis.currency)) is None:
        return
    size, (low, high, message) = absolute(value.number_in(usual.unit)), limits
    holds = all_of(size <= high, any_of(size >= low, size <= 0)) if low else size <= high
    fix = usual.if_high if size.mean > high else usual.if_low
    warn_unless(inputs, holds, line, message, fix or "check the number, its unit and its prefix")


def _check_agreement(inputs: Inputs, item: Item) -> None:
    highest = maximum(*(source.allowed * source.purchased for source in item.sources))
    lowest = minimum(*(where(source.allowed, source.purchased, highest) for source in item.sources))
    message, fix = f"the sources are more than {_MAX_SOURCE_RATIO} times apart", "check each cost, its unit and prefix"

    def detail() -> str:
        return f"{inputs.ledger.show(lowest)} and {inputs.ledger.show(highest)}"

    item.block.check(highest <= _MAX_SOURCE_RATIO * lowest, "sources", "implausible", message, fix, "warning", detail)


def _check_indices(inputs: Inputs, indices: list[Line]) -> None:
    """Warn of a user's cost index that is far from the CEPCI, if other years are taken from the CEPCI."""
    if all(map(_is_given, indices)):
        return
    for line in filter(_is_given, indices):
        year, cepci = nearest_index(int(line.local_name.rpartition(".")[2]))
        holds = all_of(line >= cepci / _MAX_RATIO_TO_TABLE, line <= cepci * _MAX_RATIO_TO_TABLE)
        message = f"this is far from the CEPCI, {cepci:g} in {year}, from which other years are taken"
        warn_unless(inputs, holds, line, message, "give every year that the plant uses in one index")


def _check_rate(inputs: Inputs, line: Line) -> None:
    basis, currency = inputs.basis, line.local_name.rpartition(".")[2]
    found = table_rate(currency, basis.currency, basis.year) or table_rate(currency, basis.currency, _RATE_YEAR)
    if found is None:
        return
    rate = found[0]
    holds = all_of(line >= rate / _MAX_RATIO_TO_TABLE, line <= rate * _MAX_RATIO_TO_TABLE)
    # Near parity, an inverted rate is not far off, but it lies close to the table's inverse.
    if (margin := math.exp(abs(math.log(rate)) / 3)) > 1.01:
        holds = all_of(holds, any_of(line * rate >= margin, line * rate <= 1 / margin))
    message = f"this looks inverted or mistyped: the table has {figure(rate)} {currency} per {basis.currency}"
    warn_unless(inputs, holds, line, message, f"give it in {currency} per {basis.currency}")
