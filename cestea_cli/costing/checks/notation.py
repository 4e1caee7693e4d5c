"""Warnings for a number, a currency or a prefix that was probably meant differently from how it is read."""

import math
import re

from cestea_cli.costing.checks.suspect_values import warn
from cestea_cli.diagnostics import BASIS_MONEY, BadValueError, Diagnostic, Severity
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.inputs import Inputs
from cestea_cli.units.numbers import AMBIGUOUS, NUMBER, decimal_mark_of
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import Unit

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
