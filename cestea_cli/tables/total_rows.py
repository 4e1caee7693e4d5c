"""Telling totals and subtotals from the entries of a list, so that no amount is lost or counted twice.

A row is a total if it equals a sum of the rows beside it, and also has a word for total or a SUM formula. Other rows
that equal a sum are subtotals only if together they cover the whole list, or if the list's last total excludes them.
"""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from enum import Enum, auto
from itertools import accumulate, combinations, product
from math import isclose
from typing import NamedTuple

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
# Names that may stand for several items: A100, Pumps, Compression, Reactor section.
_AREA = re.compile(r"(a|u|s|sec|unit)?[-_ ]?[1-9]\d?00")
_GROUP = re.compile(
    r"[\w ]+(ers|ors|ps|ks|ls|ns|ms|es|tion|sion|sis)"
    r"|.*\b(package|section|area|train|system|island)\b.*"
)
_WHOLE = frozenset(("all", "alle", "aller", "whole", "entire", "pec", "tec"))
_STATISTIC = re.compile(r"(annual |yearly )?(average|avg|mean|median|mittelwert|durchschnitt|min|max)\b")
_SUBTOTAL = re.compile(r"sub.?total|grand total|summe\b")
_TOTAL_APPARATUS = re.compile(r"total (condenser|reflux|reboiler|oxid|vapori[sz]er|evaporator)(?!s\b)")
_TAG = re.compile(r"\d*[-_ .]?[A-Za-z]{0,4}[-_ .]?\d+[-_ ./A-Z\d]*|[A-Za-z]{1,2}|[a-z]+[-_ ]?\d+")
_LONGEST = 200
_EXACT, _CLOSE, _ROUNDED = 1e-9, 1e-4, 0.01


class ListRow(NamedTuple):
    """A row of a list. `is_unnamed` rows cannot be entries, and `texts` counts the cells that describe the row."""

    label: str
    amount: float
    pieces: float = 1
    is_formula: bool = False
    is_unnamed: bool = False
    texts: int = 0


class RowKind(Enum):
    TOTAL = auto()  # left out, with a note
    SUBTOTAL = auto()  # left out, with a warning
    EQUAL_TO_SUM = auto()  # counted, with a warning
    PROBABLY_CHANCE = auto()  # counted, with a note
    NAMED_LIKE_TOTAL = auto()  # counted, with a warning
    WRONG_TOTAL = auto()  # refused


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+|∑", name[:_LONGEST].casefold())


def is_general(name: str) -> bool:
    """Return whether a name has only words that name no single thing, such as `Installed cost` or `Area 100`."""
    return not is_tag(name) and all(_GENERAL.fullmatch(word) or _TOTAL.fullmatch(word) for word in _words(name))


def has_word_for_total(name: str) -> bool:
    """Return whether a name says that its row summarizes others.

    >>> [has_word_for_total(name) for name in ("Zwischensumme", "Total pumps", "All equipment", "Total condenser")]
    [True, True, True, False]
    """
    words, folded = _words(name), name[:_LONGEST].casefold()
    if any(map(_TOTAL.fullmatch, words)):
        return not _TOTAL_APPARATUS.search(folded)
    is_whole = not _WHOLE.isdisjoint(words) and is_general(name)
    return is_whole or bool(_STATISTIC.match(folded) and is_general(_STATISTIC.sub("", folded)))


def is_only_total(name: str) -> bool:
    """Return whether a name can only be that of a total, unlike `Total pumps`, which may be a lump sum."""
    words = _words(name)
    is_general_too = all(_GENERAL.fullmatch(word) or _TOTAL.fullmatch(word) for word in words)
    return any(map(_TOTAL.fullmatch, words)) and (is_general_too or bool(_SUBTOTAL.search(name.casefold())))


def is_tag(name: str) -> bool:
    return bool(_TAG.fullmatch(name[:_LONGEST])) and not name.casefold().startswith("area ")


def is_item_name(name: str) -> bool:
    """Return whether a name is a tag, such as `R-101`, or names an apparatus."""
    is_code = is_tag(name) or re.fullmatch("[A-Z]{3}", name)
    is_apparatus = is_code or _APPARATUS.search(name[:_LONGEST].casefold())
    return bool(is_apparatus) and not is_general(name) and not has_word_for_total(name)


def _is_group(name: str, beside: str) -> bool:
    """Return whether a name may stand for several items, unlike the name beside it."""
    own, other = (text[:_LONGEST].casefold() for text in (name, beside))
    is_broader = any(pattern.fullmatch(own) and not pattern.fullmatch(other) for pattern in (_AREA, _GROUP))
    return is_broader or (is_general(name) and not is_general(beside))


def _are_twins(first: ListRow, second: ListRow) -> bool:
    """Return whether two names differ only in a number or a letter, as `Module 1` and `Module 2` do."""
    one, other = (re.sub(r"\d+| [A-Z]$| [IV]+$", "", row.label) for row in (first, second))
    return one == other and not first.is_unnamed and not _is_group(first.label, second.label)


def _is_like_item(row: ListRow, beside: ListRow) -> bool:
    is_entry_name = is_item_name(row.label) or is_general(row.label) or _are_twins(row, beside)
    return is_entry_name and not row.is_unnamed and not _is_group(row.label, beside.label)


def significant_digits(amount: float) -> int:
    """
    >>> significant_digits(150_000), significant_digits(0.1 + 0.2)
    (2, 1)
    """
    return len(f"{amount:.8e}".partition("e")[0].replace(".", "").rstrip("0"))


def _is_undescribed(row: ListRow, beside: ListRow) -> bool:
    return row.is_unnamed or 2 * row.texts < beside.texts


def _has_second_sign(row: ListRow, beside: ListRow) -> bool:
    """Return whether more than chance suggests a subtotal: many digits, a general name, or no description."""
    is_broader = is_general(row.label) and not is_general(beside.label)
    return significant_digits(row.amount) >= 3 or is_broader or _is_undescribed(row, beside)


class _Run(NamedTuple):
    """Rows that add up to an amount. `is_section` says that they start at the top, a total or a heading."""

    terms: int
    is_section: bool
    spans_total: bool = False


class _RunningSums:
    """The running sums of the rows so far: without possible subtotals, times their counts, and with them."""

    def __init__(self) -> None:
        self.sums, self.starts, self.last_total = ([0.0], [0.0], [0.0]), ({0}, {0}, {0}), [0, 0, 0]

    def add(self, row: ListRow, may_be_subtotal: bool) -> None:
        terms = (0, 0, row.amount) if may_be_subtotal else (row.amount, row.amount * row.pieces, row.amount)
        for sums, term in zip(self.sums, terms, strict=True):
            if term:
                sums.append(sums[-1] + term)

    def start_section(self, is_total: bool) -> None:
        for at, sums in enumerate(self.sums):
            self.starts[at].add(len(sums) - 1)
            self.last_total[at] = len(sums) - 1 if is_total else self.last_total[at]

    def run(self, row: ListRow, is_marked: bool) -> _Run:
        """Return the last rows that add up to a row's amount. Only a whole section may differ by rounding."""
        runs, tolerance = [_Run(0, False)], _tolerance(row, is_marked) * row.amount
        is_total = is_marked and (row.is_formula or is_only_total(row.label))
        for sums, starts, last_total in zip(self.sums, self.starts, self.last_total, strict=True):
            first = bisect_left(sums, (target := sums[-1] - row.amount) - tolerance)
            for start in range(first, min(bisect_right(sums, target + tolerance), first + 20, len(sums) - 1)):
                is_close = abs(sums[start] - target) <= (_ROUNDED if is_total else _CLOSE / 10) * row.amount
                if start in starts or (is_close and (is_total or start >= last_total)):
                    runs.append(_Run(len(sums) - 1 - start, start in starts, start < last_total))
        return max(runs, key=lambda run: (run.terms > 1, run.is_section, run.terms))


def _tolerance(row: ListRow, is_marked: bool = False) -> float:
    """Return how far a row may be from a sum. Totals are often rounded, but items equal a sum only by chance."""
    digits = significant_digits(row.amount)
    if is_marked and digits < 3 and is_only_total(row.label):
        return 5 * _ROUNDED
    is_whole = not any(map(str.isdigit, row.label)) and is_general(row.label)
    is_rounded = is_marked or row.is_unnamed or is_whole
    return _ROUNDED if is_rounded else _CLOSE if digits > 3 else _EXACT


def find_totals(rows: Sequence[ListRow], are_flows: bool = False) -> dict[int, RowKind]:
    """Classify the rows that may not be entries. Flows add up by nature, so a sum among them proves little."""
    marked = {at for at, row in enumerate(rows) if row.is_formula or has_word_for_total(row.label)}
    plain = [at for at, row in enumerate(rows) if row.amount and at not in marked]
    if marked and not plain and all(rows[at].amount for at in marked):  # a list of totals by area
        is_sum = isclose(sum(row.amount for row in rows), 2 * rows[-1].amount, rel_tol=_CLOSE) and len(marked) > 2
        return {len(rows) - 1: RowKind.SUBTOTAL} if is_sum and is_only_total(rows[-1].label) else {}
    order = range(len(rows))
    above, below = _sums_beside(rows, order, marked), _sums_beside(rows, order[::-1], marked)
    kinds = {at: kind for at in marked if (kind := _kind_of_marked(rows[at], above[at][0], below[at][0]))}
    equal = [at for at in plain if above[at][0].terms > 1 or below[at][0].terms > 1]
    for at in equal:
        found = {_kind_of_equal(rows, at, *above[at], step=1), _kind_of_equal(rows, at, *below[at], step=-1)}
        kind = next((kind for kind in (RowKind.EQUAL_TO_SUM, RowKind.PROBABLY_CHANCE) if kind in found), None)
        if kind and (not are_flows or is_general(rows[at].label)):
            kinds[at] = kind
    # In a list of tags, a name is a second sign, unless some named row is an ordinary item.
    named = [at for at in plain if not is_tag(rows[at].label) or _AREA.fullmatch(rows[at].label.lower())]
    if 2 * len(named) < len(plain) and all(at in kinds for at in named):
        kinds |= dict.fromkeys(named, RowKind.EQUAL_TO_SUM)
    if not are_flows:
        searches = product((_covering_subtotals, _summary_rows), (plain[::-1], plain))
        subtotals = next(filter(None, (search(rows, each) for search, each in searches)), [])
        kinds |= dict.fromkeys(subtotals, RowKind.SUBTOTAL)
        _compare_with_last_total(rows, kinds, marked, [at for at in equal if above[at][0].is_section])
    return {at: RowKind.TOTAL if rows[at].is_unnamed and at not in marked else kinds[at] for at in sorted(kinds)}


def _sums_beside(rows: Sequence[ListRow], order: range, marked: set[int]) -> dict[int, tuple[_Run, ListRow]]:
    """Return, for each row, the rows before it in this order that add up to it, and the nearest entry."""
    sums, found, nearest = _RunningSums(), {}, ListRow("", 0)
    for at in order:
        row = rows[at]
        found[at] = (run := sums.run(row, at in marked)), nearest
        is_possible = at not in marked and _kind_of_equal(rows, at, run, nearest, order.step) is RowKind.EQUAL_TO_SUM
        if row.amount and (at not in marked or not (run.terms or is_only_total(row.label))):
            is_entry = not is_possible and (at not in marked or row.is_formula)
            sums.add(row, may_be_subtotal=not is_entry)
            nearest = row if is_entry else nearest
        if at in marked or not row.amount or (run.terms > 1 and run.is_section):
            sums.start_section(is_total=at in marked)
    return found


def _kind_of_marked(row: ListRow, above: _Run, below: _Run) -> RowKind | None:
    if is_only_total(row.label):
        is_sum = above.terms or below.terms or (row.is_formula and not row.amount)
        return RowKind.TOTAL if is_sum else RowKind.WRONG_TOTAL
    if above.is_section or below.terms > 1 or (row.is_formula and (above.terms or not row.amount)):
        return RowKind.TOTAL
    return RowKind.NAMED_LIKE_TOTAL if row.amount and has_word_for_total(row.label) else None


def _kind_of_equal(rows: Sequence[ListRow], at: int, run: _Run, beside: ListRow, step: int) -> RowKind | None:
    """Judge a row without a word for total by the rows that add up to it. `step` is 1 if they are above it, else -1."""
    row, follower = rows[at], rows[at + step] if 0 <= at + step < len(rows) else None
    if run.terms < 2 or (follower and follower.amount == row.amount and _are_twins(row, follower)):
        return None
    digits = significant_digits(row.amount)
    is_whole_section = run.is_section and (step == 1 or (at == 0 and not run.spans_total))
    if _is_like_item(row, beside):
        is_unlikely = run.terms > 3 or (digits > 2 and digits + run.terms > 6)
        return RowKind.EQUAL_TO_SUM if is_whole_section and is_unlikely and not is_general(row.label) else None
    # Round costs often equal the sum of some rows by chance, so a part of a section needs a second sign.
    is_heading = step == -1 and (is_general(row.label) or (digits > 2 and is_item_name(beside.label)))
    if is_whole_section or is_heading or digits > 3 or _is_undescribed(row, beside):
        return RowKind.EQUAL_TO_SUM
    return RowKind.PROBABLY_CHANCE


def _covering_subtotals(rows: Sequence[ListRow], order: list[int]) -> list[int]:
    """Return the subtotals, if the whole list consists of groups that each start with their sum in this order."""
    for body in (order, order[1:], order[:-1]):  # one more row may be the total of the subtotals
        sums, heads, position = [0.0, *accumulate(rows[at].amount for at in body)], dict[int, int](), 0
        while position < len(body):
            head = rows[body[position]]
            end = bisect_left(sums, target := sums[position + 1] + head.amount, position + 2, len(sums) - 1)
            end -= end > position + 2 and target - sums[end - 1] < sums[end] - target
            if end >= len(sums) or abs(sums[end] - target) > head.amount * _tolerance(head):
                break
            heads[position], position = end - position - 1, end
        total, rest = sum(rows[body[at]].amount for at in heads), sorted(set(order) - set(body))
        is_covered = position == len(body) and all(isclose(rows[at].amount, total, rel_tol=_CLOSE) for at in rest)
        groups = [(rows[body[at]], rows[body[at + 1]]) for at, terms in heads.items() if terms > 1]
        pairs = [(body[at], body[at + 1]) for at in heads] + [(at, body[0]) for at in rest if len(heads) == 1]
        has_twins = any(_are_twins(rows[first], rows[second]) for first, second in pairs)
        named = [pair for pair in groups if not _is_like_item(*pair)]
        # A single round amount often equals the sum of the others by chance.
        if is_covered and named and not has_twins and (len(heads) > 1 or _has_second_sign(*named[0])):
            return [body[at] for at in heads] + rest
    return []


def _summary_rows(rows: Sequence[ListRow], order: list[int]) -> list[int]:
    """Return the first rows in this order, if they are a summary by area that adds up to all the other rows."""
    sums = list(accumulate(rows[at].amount for at in order))
    count = bisect_left(sums, sums[-1] / 2 * (1 - _EXACT)) + 1 if sums else 0
    if not 1 < count < len(order) / 2 or not isclose(2 * sums[count - 1], sums[-1], rel_tol=_EXACT):
        return []
    ends = {round(total - sums[count - 1], 6) for total in sums[count:]}
    is_unlikely = significant_digits(sums[-1]) > 3 or all(round(total, 6) in ends for total in sums[:count])
    has_tags = any(is_tag(rows[at].label) and not _AREA.fullmatch(rows[at].label.lower()) for at in order[:count])
    has_groups = not all(_is_like_item(rows[at], rows[order[count]]) for at in order[:count])
    return order[:count] if is_unlikely and has_groups and not has_tags else []


def _compare_with_last_total(
    rows: Sequence[ListRow], kinds: dict[int, RowKind], marked: set[int], equal: list[int]
) -> None:
    """Let the last total decide whether the rows that equal a sum are entries. Capital figures may follow it."""
    amounts = [at for at, row in enumerate(rows) if row.amount]
    totals = [at for at in amounts if at in marked or (rows[at].is_unnamed and (at in kinds or at == amounts[-1]))]
    totals = totals or [at for at in amounts[-1:] if kinds.get(at) is RowKind.EQUAL_TO_SUM and len(kinds) > 1]
    others = sorted(set(amounts) - set(totals))
    after = [at for at in others if at > max(totals, default=-1)]
    if not totals or not all(is_general(rows[at].label) for at in after):
        return
    last = totals[-1]
    unclear = sorted({at for at in (*kinds, *equal) if at < last} & set(others))
    excess = sum(rows[at].amount for at in others if at < last) - rows[last].amount
    sizes = range(len(unclear) + 1) if len(unclear) <= 10 else (0, len(unclear))
    for subtotals in (chosen for size in sizes for chosen in combinations(unclear, size)):
        if abs(sum(rows[at].amount for at in subtotals) - excess) <= _CLOSE * rows[last].amount:
            for at in unclear:
                kinds.pop(at, None)
            kinds |= dict.fromkeys(subtotals, RowKind.SUBTOTAL)
            kinds[last] = RowKind.TOTAL if last in marked else RowKind.SUBTOTAL
            break
    if kinds.get(last) is RowKind.TOTAL and not all(is_general(rows[at].label) for at in others):
        kinds |= dict.fromkeys(after, RowKind.NAMED_LIKE_TOTAL)
