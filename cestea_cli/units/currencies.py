"""Money as it is written: codes, signs, names and cents, with a multiple before or after and a year."""

import re
import unicodedata
from functools import cache

from cestea_cli.diagnostics import BASIS_MONEY, BadValueError
from cestea_cli.units.unit import Money, Unit, money_prefix, power_of_ten, prefix_factor

_ISO_CURRENCIES = (
    "AED ARS AUD BDT BGN BHD BRL CAD CHF CLP CNY COP CZK DKK DZD EGP EUR GBP GHS HKD HUF IDR ILS INR IQD IRR ISK JOD "
    "JPY KES KRW KWD KZT LKR MAD MXN MYR NAD NGN NOK NZD OMR PEN PHP PKR PLN PYG QAR RON RSD RUB SAR SEK SGD THB TND "
    "TRY TTD TWD TZS UAH USD UYU UZS VND XAF XOF ZAR DEM FRF NLG ITL"
)
CURRENCIES = frozenset(_ISO_CURRENCIES.split())
_NAMES_BY_CODE = {
    "EUR": "€ EURO EUROS 欧元",
    "USD": "$ US$ $US U$ U$S DOLLAR DOLLARS USDOLLAR USDOLLARS 美元",
    "GBP": "£ STERLING",
    "AUD": "A$ AU$ AUD$",
    "CAD": "C$ CA$ CAN$ CAD$",
    "NZD": "NZ$",
    "SGD": "S$ SG$",
    "HKD": "HK$",
    "TWD": "NT$ NTD",
    "MXN": "MX$ MEX$",
    "BRL": "R$ REAIS",
    "CNY": "RMB YUAN RENMINBI CN¥ 元 人民币",
    "JPY": "YEN JP¥ 円",
    "KRW": "₩ WON 원",
    "INR": "₹ RS RUPEE RUPEES",
    "IDR": "RUPIAH",
    "MYR": "RM RINGGIT",
    "THB": "฿ BAHT",
    "VND": "₫",
    "PHP": "₱",
    "PLN": "ZŁ ZLOTY",
    "CZK": "KČ",
    "CHF": "SFR FR",
    "DKK": "DKR",
    "NOK": "NKR",
    "SEK": "SKR",
    "TRY": "₺",
    "ILS": "₪",
    "RUB": "₽",
    "ZAR": "RAND",
}
_NAMES = {name: code for code, names in _NAMES_BY_CODE.items() for name in names.split()}
_CENTS_BY_CODE = {
    "EUR": "ct cts €ct €c €¢ ct€ €cent €cents cts€ eurct eurcent eurcents eurocent eurocents",
    "USD": "¢ us¢ $¢ $c usc usct uscent uscents usd¢",
    "GBP": "p pence gbx",
    "INR": "paise paisa",
    "CHF": "rappen",
    "CNY": "fen",
    "MYR": "sen",
}
_CENTS = {name: code for code, names in _CENTS_BY_CODE.items() for name in names.split()}
OWN_CENT = Unit(((f"c{BASIS_MONEY}", 1),), (("money", 1),), 0.01)
_OWN_CENTS = ("c", "cent", "cents", "centime", "centimes", "øre", "öre", f"c{BASIS_MONEY}")
_YEAR = r"(?:1[89]|2[0-2])\d\d"
_DATED = re.compile(rf"({_YEAR})?_?(.*?)_?(\d{{4}})?")
_OF_MONEY_ONLY = {"c": -2, "T": 3, "m": 6, "mm": 6, "B": 9, "b": 9}

_PHRASES = (
    (r"(?i)\b(?:(?:british )?pounds? sterling|british pounds?)", "GBP"),
    (r"(?i)\b(?:chinese (?=yuan)|japanese (?=yen)|indian (?=rupee)|korean (?=won))", ""),
    (r"(?i)\baustralian dollars?", "AUD"),
    (r"(?i)\bcanadian dollars?", "CAD"),
    (r"(?i)\bsingapore dollars?", "SGD"),
    (r"(?i)\bswiss francs?", "CHF"),
    (r"(?i)\bU\.?S\.?[ -]?(?=\$|¢|dollar|cent|ct\b)", "US"),
    (r"(?i)(euro?|€)[ -](?=cent|ct\b)", r"\1"),
    (r"(?<![SACRZK])\$ ?(?=USD|AUD|CAD|NZD|SGD|HKD|TWD|MXN)|€ ?(?=EUR\b)|£ ?(?=GBP)", ""),
    (r"(?i)\bUSD[ -]cents?", "US¢"),
)


def join_names(text: str) -> str:
    """Replace each currency name of several words by one word."""
    for pattern, plain in _PHRASES:
        text = re.sub(pattern, plain, text)
    return text


def currency_code(text: str) -> str | None:
    name = unicodedata.normalize("NFKC", text).upper().removesuffix(".")
    code = _NAMES.get(name, name)
    return code if code in CURRENCIES else None


def is_year(word: str) -> bool:
    return re.fullmatch(_YEAR, word) is not None


def money_power(word: str) -> int | None:
    """Return a word's power of ten, including the letters that multiply only money: the m of $12m, the T of T€."""
    return _OF_MONEY_ONLY.get(word) or power_of_ten(word)


@cache
def money_unit(money: Money, prefix: str = "") -> Unit:
    return Unit(((f"{prefix}{money}", 1),), ((str(money), 1),), prefix_factor(prefix), money=money)


def read_money(symbol: str) -> Unit | None:
    """Return the unit of money that one word names, or None.

    >>> [str(read_money(word)) for word in ("MUSD_2007", "2018$", "$1000", "T€", "ct", "EURm", "万元")]
    ['MUSD_2007', 'USD_2018', 'kUSD', 'kEUR', 'cEUR', 'MEUR', '10^4 CNY']
    """
    if symbol.lower() in _OWN_CENTS:
        return OWN_CENT
    if found := _multiplied(symbol):
        return money_unit(Money(found[0]), money_prefix(found[1]))
    dated = _DATED.fullmatch(symbol)
    if dated and bool(dated[1]) != bool(dated[3]) and (found := _multiplied(dated[2])):
        return money_unit(Money(found[0], int(dated[1] or dated[3])), money_prefix(found[1]))
    return None


def _multiplied(word: str) -> tuple[str, int] | None:
    """Return the currency in a word, and the power of ten that is joined to it."""
    if word == "c$":
        raise BadValueError("unit", "the unit 'c$' is ambiguous", "write US¢ for US cents, or CAD")
    if code := "GBP" if word == "GBp" else _CENTS.get(word.lower()):
        return code, -2
    if code := currency_code(word):
        return code, 0
    for cut in range(1, len(word)):
        before, after = word[:cut], word[cut:]
        if (power := money_power(before)) and (code := currency_code(after)):
            _refuse_two_readings(before, after, code)
            return code, power
        if (code := currency_code(before)) and after not in ("c", "T") and (power := money_power(after)):
            return code, power
    return None


def _refuse_two_readings(multiple: str, name: str, code: str) -> None:
    if multiple == "m" and name.isalpha():
        fix = f"write M{code} for a million, or the amount in {code} for a thousandth"
    elif multiple == "T" and name == "$":
        fix = f"write k{code} for a thousand, or trillion {code}"
    else:
        return
    raise BadValueError("unit", f"the unit '{multiple}{name}' is ambiguous", fix)
