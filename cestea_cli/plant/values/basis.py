"""The basis: a plant's currency and cost year, and the conversion of other money by cost index and exchange rate."""

import re
from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

from cestea_cli.diagnostics import BadValueError, Diagnostic, Findings, InputError, Place, input_error, located
from cestea_cli.equations import escalated_cost
from cestea_cli.ledger.expression import Expr, constant
from cestea_cli.ledger.lines import Bounds, Ledger
from cestea_cli.plant import data_files
from cestea_cli.plant.reading.nodes import Block, Node, Text
from cestea_cli.plant.values.dependencies import DependencyChain
from cestea_cli.units.currencies import currency_code
from cestea_cli.units.quantity import parse_quantity, parse_unit
from cestea_cli.units.symbols import with_money
from cestea_cli.units.unit import ONE, Money, Unit

_POSITIVE = Bounds(0, low_included=False)


@cache
def _cost_indices() -> dict[int, data_files.Row]:
    return {int(row["year"]): row for row in data_files.rows("cepci")}


@cache
def _euro_rates() -> dict[tuple[str, int], data_files.Row]:
    return {(row["currency"], int(row["year"])): row for row in data_files.rows("exchange_rates")}


def nearest_index(year: int) -> tuple[int, float]:
    """Return the nearest year that the table has, with its CEPCI."""
    nearest = min(_cost_indices(), key=lambda known: abs(known - year))
    return nearest, float(_cost_indices()[nearest]["cepci"])


def table_rate(currency: str, per: str, year: int) -> tuple[float, str] | None:
    """Return the units of one currency per unit of another in a year, with the citation."""
    if year < 1999 and {currency, per} == {"USD", "GBP"}:
        for row in data_files.rows("exchange_rates_gbp_before_1999"):
            if int(row["year"]) == year:
                return float(row["usd_per_unit"]) ** (1 if currency == "USD" else -1), data_files.row_citation(row)
    rate, citation = 1.0, ""
    for code, power in ((currency, 1), (per, -1)):
        if code != "EUR":
            if (code, year) not in _euro_rates():
                return None
            found = _euro_rates()[code, year]
            rate = rate * float(found["units_per_eur"]) if power == 1 else rate / float(found["units_per_eur"])
            citation = data_files.row_citation(found)
    return rate, citation


def read_year(node: Node, path: str) -> int:
    if not isinstance(node, Text):
        raise InputError
    if not re.fullmatch(r"(1[89]|2[0-2])\d\d(\.0)?", node, re.ASCII):
        raise input_error("value", f"'{node}' is not a year", "write it like 2023", node.place, path)
    return int(node[:4])


def _read_currency(name: str, place: Place, path: str) -> str:
    if not (code := currency_code(name)):
        raise input_error("value", f"unknown currency '{name}'", "write its ISO code, such as EUR", place, path)
    return code


class PlantScope(NamedTuple):
    """Where a further plant is written: its part of the shared ledger, and the basis of that ledger.

    With `shares_basis` the plant has no cost year, cost indices or exchange rates of its own.
    """

    ledger: Ledger
    basis: "Basis"
    shares_basis: bool = False


class Basis:
    """The currency and cost year of one plant.

    A plant in a scope of another plant's ledger has that plant's basis as its `outer` one. Its money is converted to
    its own basis and then to the outer one, so that the whole ledger is in one currency and year.
    `replacement` returns the input that a plant puts in place of an exchange rate of the tables, if it has one.
    """

    def __init__(self, block: Block, findings: Findings, scope: PlantScope | None = None) -> None:
        self.replacement: Callable[[str], Expr | None] = lambda _: None
        self.findings, self.place = findings, block.place
        # After an error, these values let the rest of the file be checked.
        self.currency, self.year = "EUR", 2023
        self.converts_first = block.get("exchange") == "source_year"
        self.dated_amounts = 0
        if isinstance(currency := block.get("currency"), Text):
            with findings.collecting():
                self.currency = _read_currency(currency, currency.place, "basis.currency")
        if "year" in block:
            with findings.collecting():
                self.year, self.place = read_year(block["year"], "basis.year"), block["year"].place
        self.ledger: Ledger = Ledger(self.currency) if scope is None else scope.ledger
        self.chain: DependencyChain = DependencyChain() if scope is None else scope.basis.chain
        findings.currency = self.ledger.currency
        is_foreign = scope is not None and (scope.basis.currency, scope.basis.year) != (self.currency, self.year)
        self.outer = scope.basis if scope is not None and is_foreign else None
        for table in ("cost_index", "exchange_rates"):
            for key, value in block.block(table).items():
                with findings.collecting():
                    self._read_entry(table, Text.at(key, block.block(table).key_places[key]), value)

    def _read_entry(self, table: str, key: Text, value: Node) -> None:
        path = f"basis.{table}"
        name = read_year(key, path) if table == "cost_index" else _read_currency(key, key.place, path)
        if not isinstance(value, Text):
            raise InputError
        try:
            number, unit = parse_quantity(value)
            if unit.symbols or number <= 0 or (name == self.currency and number != 1):
                raise BadValueError("value", f"'{value}' is not a valid cost index or exchange rate")
            self.ledger.supply(f"{path}.{name}", constant(number), value, value.place, _POSITIVE)
        except BadValueError as fault:
            fix = "give a positive number without a unit; the basis currency's own rate is 1"
            raise input_error(fault.code, fault.message, fault.fix or fix, value.place, f"{path}.{key}") from None

    def resolve_year(self, unit: Unit, year: int | None = None) -> Unit:
        """Return the unit with its cost year filled in. Money of the ledger's basis becomes plain `money`."""
        if unit.money is None:
            return unit
        money = Money(unit.money.currency, unit.money.year or year)
        if self.outer is not None:
            return with_money(unit, Money(money.currency, money.year or self.year))
        if money.year == self.year:
            money = Money(money.currency)
        return with_money(unit, None if money == Money(self.currency) else money)

    def to_basis(self, amount: Expr, index: Expr | None = None) -> Expr:
        """Convert an amount to the ledger's currency and cost year.

        C = C₀ × CEPCI(basis year) / CEPCI(own year) / rate [own currency per basis currency].
        The escalation is that of Dossow et al. 2024. `index` replaces the CEPCI of the amount's own year.
        """
        money = amount.unit.money
        if money is None and index is None:
            return amount
        currency, year = (money.currency, money.year or self.year) if money else (self.currency, self.year)
        self.dated_amounts += year != self.year
        converted = amount
        if index is not None or year != self.year:
            converted = escalated_cost(converted, self.index(self.year), self.index(year) if index is None else index)
        if currency != self.currency:
            converted = converted / self._rate(currency, year if self.converts_first else self.year)
        if money is not None and self.outer is not None:
            converted = converted * self._to_outer
        return converted.relabel(with_money(amount.unit, None))

    @cached_property
    def _to_outer(self) -> Expr:
        assert self.outer is not None
        own = Money(self.currency, self.year)
        with located(self.place, "basis"):
            factor = self.outer.to_basis(constant(1, self.outer.resolve_year(parse_unit(str(own)))))
        label = f"{self.outer.currency}_{self.outer.year} per {own}"
        return self.ledger.add("basis.conversion", factor.relabel(ONE), None, label)

    def result_unit(self, unit: Unit) -> Unit:
        """Return the unit in which a result is reported. The plant's own money stands for the ledger's."""
        unit = self.resolve_year(unit)
        return with_money(unit, None) if unit.money == Money(self.currency, self.year) else unit

    def to_basis_via_dollars(self, amount: Expr) -> Expr:
        """Convert to USD at the source year's rate, escalate, and convert at the basis year's."""
        assert amount.unit.money
        currency, year = amount.unit.money.currency, amount.unit.money.year or self.year
        dollars = amount if currency == "USD" else amount * self._table_rate("USD", currency, year)
        if year != self.year:
            dollars = escalated_cost(dollars, self.index(self.year), self.index(year))
        return self.to_basis(dollars.relabel(with_money(amount.unit, Money("USD"))))

    def express(self, amount: Expr, unit: Unit) -> Expr:
        """Convert an amount of the ledger's money to a unit that may have another currency or cost year."""
        target = self.result_unit(unit)
        if target.money is None:
            return amount.to(target)
        own = with_money(target, None)
        return (amount.to(own) / self.to_basis(constant(1, target)).relabel(own)).relabel(target)

    def index(self, year: int) -> Expr:
        name = f"basis.cost_index.{year}"
        if name not in self.ledger:
            fix = f"supply it under basis, as in cost_index: {{{year}: VALUE}}"
            if (row := _cost_indices().get(year)) is None:
                message = f"the CEPCI table runs from {min(_cost_indices())} to {max(_cost_indices())}, without {year}"
                fault = BadValueError("cost-index", message, fix)
                raise fault.at(self.place, "basis.year") if year == self.year else fault
            if row["status"] != "final":
                message = f"the CEPCI of {year}, {row['cepci']}, is {row['status']}"
                self.findings.add(Diagnostic("cost-index", message, fix, self.place, "basis", "warning"))
            self._look_up(name, float(row["cepci"]), "cepci.csv", data_files.row_citation(row))
        return self.ledger[name]

    def _rate(self, currency: str, year: int) -> Expr:
        name = f"basis.exchange_rates.{currency}"
        supplied = self.ledger.lines.get(name)
        if supplied is not None and supplied.place is not None and supplied.place.by_user:
            return supplied
        return self._table_rate(currency, self.currency, year)

    def _table_rate(self, currency: str, per: str, year: int) -> Expr:
        is_basis_rate = (per, year) == (self.currency, self.year)
        name = f"basis.exchange_rates.{currency}" if is_basis_rate else f"exchange.{currency}_per_{per}.{year}"
        if name not in self.ledger and (is_basis_rate or self.replacement(name) is None):
            if (found := table_rate(currency, per, year)) is None:
                fix = f"supply it under basis, as in exchange_rates: {{{currency}: {currency} per {per}}}"
                if per != self.currency:
                    fix = f"supply it, as in exchange: {{{currency}_per_{per}: {{{year}: VALUE}}}}"
                raise BadValueError("exchange-rate", f"there is no rate of {currency} to {per} for {year}", fix)
            self._look_up(name, found[0], "exchange rates", found[1])
        return self.ledger[name]

    def _look_up(self, name: str, value: float, table: str, citation: str) -> None:
        place = Place(f"library: {table}", origin="library")
        self.ledger.supply(name, constant(value), f"{value:.6g}", place, _POSITIVE).citation = citation
