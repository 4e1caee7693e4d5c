"""The rows of docs/validation.md, and what cestea computes for each."""

import fnmatch
import re
import shlex
from typing import NamedTuple

from helpers import PLANTS, ROOT, data

from cestea_cli.units.quantity import parse_unit

ROW = re.compile(
    r"^\| [^|]+ \| `([^`]+)` \| `([^`]+)` \| ([^|]+) \| ([^|]+) \| ([^|]+) \|(?: [^|]+ \|)?$", re.MULTILINE
)


class Row(NamedTuple):
    case: str
    line: str
    published: str
    computed: str
    allowed: str


def number(text):
    return float(text.split()[0].replace(",", ""))


def compute(case, line, unit):
    """`line` is a name or a pattern whose lines are added, and may end in min or max."""
    reference, *options = shlex.split(case)
    stem, colon, scenario = reference.partition(":")
    file = next(path for folder in (PLANTS, ROOT / "tests" / "data") for path in folder.rglob(f"{stem}.yaml"))
    lines = data("run", f"{file}{colon}{scenario}", *options)["results"][0]["lines"]
    pattern, _, end = line.partition(" ")
    spans = [lines[name] for name in fnmatch.filter(lines, pattern)]
    (own_unit,) = {span["unit"] for span in spans}
    factor = 1 if unit == own_unit else parse_unit(own_unit or "1").convert(1, parse_unit(unit))
    return factor * sum(span[end or "mean"] for span in spans)
