"""Words and powers of ten that multiply a unit: `million t`, `1000 Nm3`, `crore INR`."""

import re

_WORDS = {
    2: "hundred",
    3: "thousand thousands tsd tausend 千",
    4: "万 만",
    5: "lakh lakhs lac lacs",
    6: "million millions millionen mio mn mln mill 百万",
    7: "crore crores cr",
    8: "亿 億 억",
    9: "billion billions bn bln mrd md mds milliarde milliarden milliard milliards",
    12: "trillion",
}
_POWERS = {word: power for power, words in _WORDS.items() for word in words.split()}
_NAMES = {power: words.split()[0] for power, words in _WORDS.items() if words[0].isascii()}
_LETTERS = {"k": 3, "K": 3, "M": 6, "MM": 6, "G": 9}
WORD = "(?i:" + "|".join(sorted(_POWERS, key=len, reverse=True)) + r")\.?"
_DIGITS = re.compile(r"10\^\+?(\d\d?)|1[eE]\+?(\d\d?)|1(00+|(?:[,.' ]000)+)|'?((?:,?000)+)'?s?")


def power_of_ten(word: str) -> int | None:
    """Return the power of ten that a word multiplies by, or None.

    >>> [power_of_ten(word) for word in ("Mio.", "10^6", "1,000", "'000", "crore", "MM", "2018")]
    [6, 6, 3, 3, 7, 6, None]
    """
    if match := _DIGITS.fullmatch(word):
        return int(match[1] or match[2] or word.count("0"))
    return _LETTERS.get(word) or _POWERS.get(word.lower().rstrip("."))


def multiple_name(power: int) -> str:
    return _NAMES.get(power, f"10^{power}")


def money_prefix(power: int) -> str:
    return {-2: "c", 0: "", 3: "k", 6: "M", 9: "G"}.get(power, f"{multiple_name(power)} ")


def prefix_factor(prefix: str) -> float:
    """Return the factor of the prefix before a currency, such as 1000 for the k of kEUR."""
    return 0.01 if prefix == "c" else 10.0 ** (power_of_ten(prefix.strip()) or 0)
