"""An id as a person would write it."""

import re
from collections import Counter
from collections.abc import Mapping

_ABBREVIATIONS = """
    AEL AEM ASU ATR BoP CCS CH4 CHP CO CO2 CSP DAC DME FCI FT H2 H2O H2S HHV HRSG IRR LCOP LHV LNG LPG MEA MeOH MSP N2
    NH3 NPV O2 ORC PEM PSA PV RWGS SMR SNG SOEC SOEL TCI WGS
"""
_SPELLINGS = {word.lower(): word for word in _ABBREVIATIONS.split()}
_TAG = re.compile(r"[a-z]{1,3}\d{2,}[a-z]?")


def label_of(name: str) -> str:
    """Snake case as words. An id with capitals was typed as it should read, and stays.

    >>> [label_of(name) for name in ("waste_water", "co2_compressor", "p101", "R-201A")]
    ['Waste water', 'CO2 compressor', 'P101', 'R-201A']
    """
    words = name.replace("_", " ").split()
    if not words or not name.islower():
        return name
    first, *rest = (_SPELLINGS.get(word, word.upper() if _TAG.fullmatch(word) else word) for word in words)
    return " ".join([first[0].upper() + first[1:], *rest])


def told_apart(names: Mapping[str, str]) -> dict[str, str]:
    """Names by id, with the id before those that several share.

    >>> told_apart({"P1": "Pump", "P2": "Pump", "T1": "Tank"})
    {'P1': 'P1 Pump', 'P2': 'P2 Pump', 'T1': 'Tank'}
    """
    counts = Counter(names.values())
    return {key: f"{key} {name}" if counts[name] > 1 else name for key, name in names.items()}
