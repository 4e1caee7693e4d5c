"""Turning ids into labels for people."""

import re
from collections import Counter
from collections.abc import Mapping

_ABBREVIATIONS = """
    AEL AEM ASU ATR BFW BoP CaCO3 CaO CCS CH4 CHP CO CO2 CSP CSTR DAC DI DME FCI FT H2 H2O H2S H2SO4 HCl HHV HNO3 HP
    HRSG IRR KOH LCOP LHV LNG LP LPG MDEA MEA MeOH MP MSP MSW N2 NaCl NaOH NH3 NOx NPV O2 ORC PEM PPA PSA PV RDF RO
    RWGS SAF SCR SMR SNG SO2 SOEC SOEL TCI TES TSA WGS
"""
_SPELLINGS = {word.lower(): word for word in _ABBREVIATIONS.split()}
_TAG = re.compile(r"[a-z]{1,3}\d{2,}[a-z]?")


def label_of(name: str) -> str:
    """Return a snake-case id as words. An id with capitals keeps them.

    >>> [label_of(name) for name in ("waste_water", "co2_compressor", "p101", "R_201A", "FGT_unit")]
    ['Waste water', 'CO2 compressor', 'P101', 'R_201A', 'FGT unit']
    """
    words = name.replace("_", " ").split()
    if not words or name.isupper():
        return name
    if not name.islower():
        return " ".join(words)
    first, *rest = (_SPELLINGS.get(word, word.upper() if _TAG.fullmatch(word) else word) for word in words)
    return " ".join([first[0].upper() + first[1:], *rest])


def told_apart(names: Mapping[str, str]) -> dict[str, str]:
    """Return the names by id. A name that several entries share gets its id in front.

    >>> told_apart({"P1": "Pump", "P2": "Pump", "T1": "Tank"})
    {'P1': 'P1 Pump', 'P2': 'P2 Pump', 'T1': 'Tank'}
    """
    counts = Counter(names.values())
    return {key: f"{key} {name}" if counts[name] > 1 else name for key, name in names.items()}
