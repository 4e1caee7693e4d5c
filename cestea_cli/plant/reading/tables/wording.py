"""How much a row's name sounds like a total, in English, German and the words of some other languages."""

import re
from enum import IntEnum

_TOTAL = re.compile(
    r"(sub|sous|grand)?tota(l|ls|le|li|les|ux|al|lt)|(sub|teil|zwischen|end|netto|brutto)?(sum|sums|summe|summen|summa)"
    r"|\w*summe|(ins)?gesamt(e|kosten|preis|betrag|invest\w*|anlage|wert)?|(teil|zwischen|end|gesamt)?ergebnis"
    r"|übertrag|somme|somma|suma|soma|razem|celkem|yhteensä|toplam"
    r"|overall|altogether|tpec|σ|∑|итого|всего|\w*[合小总總][计計]"
)
_GENERAL = re.compile(
    r"\d+|[a-z]\d*|sub|grand|of|all|the|for|and|net|gross|incl|excl|bare|module|main|major|direct|fixed|whole|entire"
    r"|equipments?|costs?|prices?|purchased?|installed|capital|investment|areas?|sections?|plant|project|process|items?"
    r"|usd|eur|fob|der|aller?|und|netto|bereich|abschnitt|teilanlage|anlagen?|(haupt)?apparate|ausrüstung|\w*kosten"
    r"|investition|général|general|pec|tec|tic|tdc|fci|tci|tpc|capex|isbl|osbl"
)
_APPARATUS = re.compile(
    r"pump|drum|tank|vessel|column|tower|react|compress|exchanger|heater|cooler|condens|boiler|turbine|blower|filter"
    r"|mixer|dryer|mill|furnace|separator|absorber|stripper|electroly|behälter|kolonne|reaktor|verdichter|kompressor"
    r"|tauscher|kühler|kondensator|kessel|gebläse|mischer|trockner|mühle|ofen|speicher|wäscher|synthes|storage|stack|silo"
    r"|distill|reform|gasif|convey|transformer|rectif|scrubber|evaporat|ferment|centrifug|valve|chiller|kiln|flare|\bfan\b"
)
_SUBTOTAL = re.compile(r"sub.?total|grand total|summe\b")
_TOTAL_APPARATUS = re.compile(r"total (condenser|reflux|reboiler|oxid|vapori[sz]er|evaporator)(?!s\b)")
_TAG = re.compile(r"\d*[-_ .]?[A-Za-z]{0,4}[-_ .]?\d+[-_ ./A-Z\d]*|[A-Za-z]{1,2}|[a-z]+[-_ ]?\d+")
_LONGEST = 200


class Wording(IntEnum):
    ITEM = 0
    """A tag or an apparatus."""
    UNKNOWN = 1
    GENERAL = 2
    """Words that name no one thing."""
    LIKELY = 3
    """A total's word beside others."""
    TOTAL = 4


def wording_of(name: str) -> Wording:
    """
    >>> names = "Subtotal area 100:", "Total pumps", "Total condenser", "All equipment", "Upstream", "Sump pump"
    >>> [wording_of(name).name for name in names]
    ['TOTAL', 'LIKELY', 'ITEM', 'GENERAL', 'UNKNOWN', 'ITEM']
    """
    folded = name[:_LONGEST].casefold()
    words = re.findall(r"[^\W_]+|∑", folded)
    says_total = any(map(_TOTAL.fullmatch, words))
    if not says_total and _TAG.fullmatch(name[:_LONGEST]) and not folded.startswith("area "):
        return Wording.ITEM
    is_general = all(_GENERAL.fullmatch(word) or _TOTAL.fullmatch(word) for word in words)
    if says_total and not _TOTAL_APPARATUS.search(folded):
        return Wording.TOTAL if is_general or _SUBTOTAL.search(folded) else Wording.LIKELY
    if is_general:
        return Wording.GENERAL
    return (
        Wording.ITEM if says_total or _APPARATUS.search(folded) or re.fullmatch("[A-Z]{3}", name) else Wording.UNKNOWN
    )
