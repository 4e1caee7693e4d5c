"""Reading numbers with any usual separators, and printing them."""

import math
import re

from cestea_cli.diagnostics import BadValueError

NUMBER = r"[+-]?(?:\d(?:[\d.,'_]|\ (?=\d{3}(?!\d)))*|\.\d+)(?:[eE][+-]?\d+)?"
_PLAIN = re.compile(r"\d+\.?\d*|\.\d+")
_GROUPED = re.compile(r"[1-9]\d{0,2}([ ,.'_])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?")
_LAKHS = re.compile(r"[1-9]\d?(,)(?:\d\d,)+\d{3}(?:\.(\d+))?")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
MARKS = {"point": ".", "comma": ","}
# A number such as 1.200 or 1,200, whose separator may be a decimal mark or may group thousands.
AMBIGUOUS = re.compile(r"(?<![\w,'^])(?<!\d[. ])(?<!(?<!\.)\.)([1-9]\d{0,2})([.,])(\d{3})(?!\d|[.,']\d|[eE][+-]?\d)")
_WITH_MARK = {
    "point": re.compile(r"(?:\d*|\d{1,3}(?:[ ',]\d{3})+)\.\d+(?:[eE][+-]?\d+)?|\d{1,3}(?:,\d{2,3})+,\d{3}"),
    "comma": re.compile(r"(?:\d*|\d{1,3}(?:[ '.]\d{3})+),\d+(?:[eE][+-]?\d+)?|\d{1,3}(?:\.\d{3}){2,}"),
}


def parse_number(text: str) -> float:
    """Read a number, refusing one that has two readings.

    >>> [parse_number(text) for text in ("3,10", "1 200", "1,200,000", "1.200,50", "010", "-1e3")]
    [3.1, 1200.0, 1200000.0, 1200.5, 10.0, -1000.0]
    """
    digits, marker, exponent = text.lower().lstrip("+-").partition("e")
    if _PLAIN.fullmatch(digits):
        plain = digits
    elif ambiguous_separator(digits) == "," and not marker:
        raise two_readings(digits, ",")
    elif _DECIMAL_COMMA.fullmatch(digits):
        plain = digits.replace(",", ".")
    elif grouped := _GROUPED.fullmatch(digits) or _LAKHS.fullmatch(digits):
        whole = digits[: grouped.start(2) - 1] if grouped[2] else digits
        plain = f"{whole.replace(grouped[1], '')}.{grouped[2] or 0}"
    else:
        raise BadValueError("number", f"'{text}' is not a number", "write it like 1200.5")
    value = float(plain + marker + exponent)
    if not math.isfinite(value):
        raise BadValueError("number", f"'{text}' is too large", "check its exponent")
    return -value if text.startswith("-") else value


def ambiguous_separator(number: str) -> str | None:
    """Return the point or comma of a number that has two readings."""
    match = AMBIGUOUS.fullmatch(number.lstrip("+-"))
    return match[2] if match else None


def decimal_mark_of(number: str) -> str | None:
    """Return the decimal mark that a number implies, by its decimals or by its groups of digits.

    >>> [decimal_mark_of(number) for number in ("0,5", "1.280.500", "-2.75", "1.200", "12")]
    ['comma', 'comma', 'point', None, None]
    """
    marks = (mark for mark, pattern in _WITH_MARK.items() if pattern.fullmatch(number.lstrip("+-")))
    return None if ambiguous_separator(number) else next(marks, None)


def with_decimal_mark(text: str, mark: str | None) -> str:
    """Rewrite each number that has two readings so that it has one. `mark` is comma or point.

    >>> [with_decimal_mark(text, "comma") for text in ("250.000 €", "1,200 t", "1,125", "0.189", "1.000..2.000 h")]
    ['250000 €', '1.2 t', '1.1250', '0.189', '1000..2000 h']
    """

    def rewritten(found: re.Match[str]) -> str:
        whole, separator, digits = found.groups()
        if (separator == ",") != (mark == "comma"):
            return whole + digits
        return f"{whole}.{digits}".rstrip("0").rstrip(".") if digits.endswith("0") else f"{whole}.{digits}0"

    return AMBIGUOUS.sub(rewritten, text) if mark else text


def two_readings(digits: str, separator: str) -> BadValueError:
    large, small = digits.replace(separator, ""), f"{float(digits.replace(separator, '.')):g}"
    return BadValueError(
        "ambiguous-number",
        f"'{digits}' may be {large} or {small}",
        f"write {large} or {small}, or state the decimal_mark",
    )


def figure(value: float, digits: int = 4) -> str:
    """Format a number for people, with at least `digits` significant digits and no trailing zeros.

    >>> [figure(value) for value in (1234567.8, 2246.37, 0.075, 0)]
    ['1,234,568', '2,246', '0.075', '0']
    """
    if not math.isfinite(value):
        return "n/a"
    if value == 0:
        return "0"
    if not 1e-5 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    text = f"{value:,.{decimals_for(value, digits)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def with_unit(value: float, unit: str) -> str:
    """Format a number with its unit. An energy per hour is shown as a power, with a prefix that suits its size.

    >>> with_unit(0.0001322, "TWh/h"), with_unit(52000, "kWh_HHV/h"), with_unit(52000, "kW"), with_unit(2, "")
    ('132.2 MW', '52 MW_HHV', '52,000 kW', '2')
    """
    prefixes = ["", "k", "M", "G", "T"]
    if (match := re.fullmatch(r"([kMGT]?)Wh(_\w+)?/h", unit)) and 0 < abs(value) < math.inf:
        watts = value * 1000 ** prefixes.index(match[1])
        power = min(max(math.floor(math.log10(abs(watts)) / 3), 0), 3)
        value, unit = watts / 1000**power, f"{prefixes[power]}W{match[2] or ''}"
    return f"{figure(value)} {unit}".strip()


def decimals_for(value: float, digits: int) -> int:
    if value == 0 or not math.isfinite(value):
        return digits - 1
    return min(12, max(0, digits - 1 - math.floor(math.log10(abs(value)))))


def headed(name: str, unit: str) -> str:
    """Return a heading for numbers in a unit.

    >>> headed("lcop", "EUR/t"), headed("irr", "")
    ('lcop [EUR/t]', 'irr')
    """
    return f"{name} [{unit}]" if unit else name
