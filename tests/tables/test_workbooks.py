"""Workbooks of other kinds than xlsx. `tests/data/tables/` holds one small list, saved by LibreOffice in each."""

import shutil

import pytest
from helpers import ROOT, cestea, refusal, write
from listed import costs, listed, said, warnings
from pytest import approx


def saved_as(ending, **options):
    """The list has a merged cost year, a hidden row, a SUM under a tag, an unread error, and 0.4 shown as 40 %."""
    shutil.copy(ROOT / f"tests/data/tables/list.{ending}", f"list.{ending}")
    return listed(f"list.{ending}", **{"ignore": ["check", "cost_factor"]} | options)


def test_an_ods_file_is_read_with_its_formats_formulas_and_hidden_rows():
    assert costs(saved_as("ods")) == approx({"P-1": 100, "V-1": 50, "K-1": 7})
    assert warnings(saved_as("ods")) == ["counted, though hidden in the workbook: 'K-1'"]
    assert costs(saved_as("ods", ignore=["check"], hidden="skip")) == approx({"P-1": 40, "V-1": 50})
    assert "holds the error #DIV/0!" in refusal("run", saved_as("ods", columns={"check": "count"}, ignore=[]))


def test_an_xls_file_is_read_by_its_values_and_says_so():
    file = saved_as("xls", skip=["X-1"])
    assert costs(file) == approx({"P-1": 100, "V-1": 50, "K-1": 7})
    assert "hidden rows count" in said(file)
    assert "may show it as 40 %" in warnings(saved_as("xls", skip=["X-1"], ignore=["check"]))[0]
    assert "hidden rows of this kind of file" in refusal("run", saved_as("xls", hidden="skip"))


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_init_reads_both(ending):
    outcome = cestea("init", "new.yaml", "--from", ROOT / f"tests/data/tables/list.{ending}")
    assert "of the sheet 'Equipment'" in outcome.out


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_a_damaged_workbook_is_refused(ending):
    content = (ROOT / f"tests/data/tables/list.{ending}").read_bytes()
    for damaged in (content[: len(content) // 3], b"<html></html>", b""):
        write("", f"list.{ending}").write_bytes(damaged)
        assert f"not a readable {ending}" in refusal("run", listed(f"list.{ending}"))
