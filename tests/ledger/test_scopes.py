"""Two plants in one ledger."""

import pytest
from helpers import PLANTS, SIMPLE, write

from cestea_cli.costing.build import build_plant, write_plant
from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import quantity
from cestea_cli.ledger.lines import Kind
from cestea_cli.plant.reading.linked_files import with_linked_files
from cestea_cli.plant.reading.overrides import open_document

CEPCI = {2007: 525.4, 2023: 797.9}
DOLLARS_PER_EURO = 1.08


def host():
    basis = f"basis: {{currency: EUR, year: 2023, exchange_rates: {{USD: {DOLLARS_PER_EURO}}}}}"
    return build_plant(open_document(str(write(SIMPLE.replace("basis: {currency: EUR, year: 2023}", basis)))))


def write_second(first, argument):
    return write_plant(first.scope("second"), with_linked_files(open_document(argument)))


def test_the_second_plant_is_converted_to_the_basis_of_the_ledger():
    first = host()
    second = write_second(first, str(write(SIMPLE.replace("EUR", "USD").replace("2023", "2007"), "old.yaml")))
    assert second.findings("error") == []
    expected = 150 * CEPCI[2023] / CEPCI[2007] / DOLLARS_PER_EURO
    assert first.ledger.span(first.ledger["second.lcop"])[1:] == (pytest.approx(expected),) * 2 + ("EUR/t",)
    assert (first.ledger["lcop"] + first.ledger["second.lcop"]).mean == pytest.approx(150 + expected)


@pytest.mark.parametrize(
    "name",
    [
        *("power-to-methanol.yaml:financed", "corn-stover-ethanol.yaml", "biocarbon.yaml", "h2a-electrolysis.yaml"),
        *("green-ammonia.yaml", "day-ahead-hydrogen.yaml", "ethanol-concept.yaml", "methanol-import.yaml"),
    ],
)
def test_every_line_equals_that_of_a_separate_run(name):
    first, alone = host(), build_plant(open_document(str(PLANTS / name)))
    second = write_second(first, str(PLANTS / name))
    assert second.findings("error") == []
    factor = first.basis.to_basis(typed_money(first, alone)).mean
    for line in alone.ledger.lines.values():
        if line.place is None and line is not alone.case:
            scoped = first.ledger[f"second.{line.name}"]
            power = scoped.unit.power_of("money")
            expected = line.value * factor**power
            assert scoped.value == pytest.approx(expected, rel=1e-7, abs=1e-4, nan_ok=True), line.name
    assert first.ledger["lcop"].mean == 150


def typed_money(host, plant):
    one = quantity(f"1 {plant.basis.currency}_{plant.basis.year}")
    return one.relabel(host.basis.resolve_year(one.unit))


def test_money_that_was_not_converted_is_refused():
    first = host()
    write_second(first, str(write(SIMPLE.replace("EUR", "USD").replace("2023", "2007"), "old.yaml")))
    with pytest.raises(BadValueError, match="USD_2007"):
        first.ledger["fci"] + first.ledger["second.equipment.unit.cost"]


def test_a_scope_sees_only_its_own_lines_and_its_findings_carry_the_prefix():
    first = host()
    second = write_second(first, str(write(SIMPLE.replace(", price: 50 EUR/MWh", ""), "other.yaml")))
    assert [line.name for line in second.ledger.under("variable")] == ["second.variable.power"]
    assert [line.name for line in first.ledger.under("variable")] == ["variable.power"]
    assert [found.path for found in second.findings("warning")] == ["second.streams.power"]
    assert second.case is first.case


def test_lines_say_what_they_are():
    ledger = build_plant(open_document(str(PLANTS / "power-to-methanol.yaml:financed"))).ledger
    assert (ledger["variable.electricity"].kind, ledger["variable.electricity"].owner) == (
        Kind.VARIABLE_COST,
        "electricity",
    )
    assert (ledger["fci.electrolyzer"].kind, ledger["fci.electrolyzer"].owner) == (Kind.EQUIPMENT, "electrolyzer")
    assert [ledger[name].higher_is_better for name in ("npv", "irr", "msp", "lcop")] == [True, True, False, False]
    assert [line.name for line in ledger.key_figures][:4] == ["tpec", "fci", "wc", "tci"]
