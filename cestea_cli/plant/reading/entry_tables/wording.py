"""How much a row's name sounds like a total, in English, German and the words of some other languages."""

import re
from enum import IntEnum

_TOTAL = re.compile(
    r"(sub|sous|grand)?tota(l|ls|le|li|les|ux|al|lt)|(sub|teil|zwischen|end|netto|brutto)?(sum|sums|summe|summen|summa)"
    r"|\w*summe|(ins)?gesamt(e|kosten|preis|betrag|invest\w*|anlage|wert)?|(teil|zwischen|end|gesamt)?ergebnis"
    r"|übertrag|somme|somma|suma|soma|razem|celkem|yhteensä|toplam|összesen|ukupno|kokku|spolu|jumlah|tổng"
    r"|overall|altogether|tpec|σ|∑|σύνολο|(под)?итого?|всего|сумма|разом|\w*[合小总總総][计計]|[합소총]계|(ال)?مجموع"
)
_GENERAL = re.compile(
    r"\d+|[a-z]\d*|sub|grand|of|all|the|for|and|net|gross|incl|excl|bare|module|main|major|direct|fixed|whole|entire"
    r"|equipments?|costs?|prices?|purchased?|installed|capital|investment|areas?|sections?|plant|project|process|items?"
    r"|usd|eur|fob|der|aller?|und|netto|bereich|abschnitt|teilanlage|anlagen?|(haupt)?apparate|ausrüstung|\w*kosten"
    r"|investition|général|general|pec|tec|tic|tdc|fci|tci|tpc|capex|isbl|osbl|rounded|gerundet"
    r"|feeds|feedstocks|streams|flows|inputs"
)
_APPARATUS = re.compile(
    r"pump|drum|tank|vessel|column|tower|react|compress|exchanger|heater|cooler|condens|boiler|turbine|blower|filter"
    r"|mixer|dryer|mill|furnace|separator|absorber|stripper|electroly|behälter|kolonne|reaktor|verdichter|kompressor"
    r"|tauscher|kühler|kondensator|kessel|gebläse|mischer|trockner|mühle|ofen|speicher|wäscher|synthes|storage|stack|silo"
    r"|distill|reform|gasif|convey|transformer|rectif|scrubber|evaporat|ferment|centrifug|valve|chiller|kiln|flare|\bfan\b"
    r"|balance of"
)
_GROUP = re.compile(
    r"(a|u|s|sec|unit)?[-_ ]?[1-9]\d?00|[\w ]+(ers|ors|ps|ks|ls|ns|ms|es|tion|sion|sis)"
    r"|.*\b(package|section|area|train|system|island)\b.*"
)
"""What may name several items though it looks like one: A100, Pumps, Compression, Reactor section."""
_STATISTIC = re.compile(r"(average|mean|median|mittelwert|durchschnitt)( costs?)?\W*")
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
    >>> names = "Subtotal area 100:", "Total pumps", "Total condenser", "All equipment", "Upstream", "Pumps"
    >>> [wording_of(name).name for name in names]
    ['TOTAL', 'LIKELY', 'ITEM', 'GENERAL', 'UNKNOWN', 'ITEM']
    """
    folded = name[:_LONGEST].casefold()
    words = re.findall(r"[^\W_]+|∑", folded)
    says_total = any(map(_TOTAL.fullmatch, words))
    if not says_total and _TAG.fullmatch(name[:_LONGEST]) and not folded.startswith("area "):
        return Wording.ITEM
    if _STATISTIC.fullmatch(folded):
        return Wording.LIKELY
    is_general = all(_GENERAL.fullmatch(word) or _TOTAL.fullmatch(word) for word in words)
    if says_total and not _TOTAL_APPARATUS.search(folded):
        return Wording.TOTAL if is_general or _SUBTOTAL.search(folded) else Wording.LIKELY
    if is_general:
        return Wording.GENERAL
    is_apparatus = says_total or _APPARATUS.search(folded) or re.fullmatch("[A-Z]{3}", name)
    return Wording.ITEM if is_apparatus else Wording.UNKNOWN


def stands_out(name: str, item: str) -> bool:
    """Whether a name is of a broader kind than that of an item beside it.

    >>> stands_out("A100", "V-101"), stands_out("Pumps", "Feed pump"), stands_out("E-101", "V-101")
    (True, True, False)
    """
    is_group, beside_group = (bool(_GROUP.fullmatch(text[:_LONGEST].casefold())) for text in (name, item))
    return is_group and not beside_group
