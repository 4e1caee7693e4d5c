"""The figures that --plot draws."""

from pathlib import Path

import pytest
from helpers import METHANOL, PLANTS, cestea, refusal


@pytest.mark.parametrize(
    ("arguments", "label"),
    [
        (["run", METHANOL], "Cost in 2023 [EUR/t]"),
        (["run", METHANOL, "--all-scenarios"], "LCOP in 2023 [EUR/t]"),
        (["run", PLANTS / "wgs-unit.yaml"], "Capital in 2023 [MEUR]"),
        (["diff", METHANOL, f"{METHANOL}:outlook_2050"], "LCOP [EUR/t]"),
        (["sweep", METHANOL, "--vary", "parameters.output=-5..20 t/h:6"], "Output [t/h]"),
        (["sweep", METHANOL, "--vary", "method=cestea;turton"], "LCOP [EUR/t]"),
        (
            ["sweep", METHANOL, "--vary", "parameters.output=0..20 t/h:3", "--vary", "economics.interest_rate=5;9 %"],
            "Interest rate [%]",
        ),
        (["sensitivity", METHANOL], "LCOP [EUR/t]"),
        (["sensitivity", METHANOL, "--sobol", "--samples", 64], "Share of the variance [-]"),
        (["montecarlo", METHANOL, "--samples", 2000], "LCOP [EUR/t]"),
        (["cashflow", f"{METHANOL}:financed"], "Cash flow [MEUR]"),
        (["screen", PLANTS / "ethanol-concept.yaml"], "Capital in 2023 [MUSD]"),
    ],
)
def test_figures_have_units_on_their_axes(arguments, label):
    assert cestea(*arguments, "--plot", "figure.svg").status == 0
    assert f"<!-- {label} -->" in Path("figure.svg").read_text("utf-8")


def test_figure_formats():
    for ending, start in (("png", b"\x89PNG"), ("pdf", b"%PDF")):
        cestea("run", METHANOL, "--plot", f"figure.{ending}")
        assert Path(f"figure.{ending}").read_bytes().startswith(start)
    assert ".svg, .png or .pdf" in refusal("run", METHANOL, "--plot", "figure.gif")
