import runpy

from helpers import ROOT


def test_the_key_reference_is_that_of_the_schema():
    page = runpy.run_path(str(ROOT / "docs" / "write_keys.py"))["page"]()
    assert "| `economics.interest_rate` |" in page
    assert (ROOT / "docs" / "keys.md").read_text("utf-8") == page, "run python docs/write_keys.py"
