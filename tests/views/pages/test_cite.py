"""The methods paragraph and its references."""

import re
import subprocess
from pathlib import Path

import pytest
import yaml
from helpers import METHANOL, ROOT, SHIPPED, SIMPLE, cestea, data, plant, write

from cestea_cli.views.bibliography import Bibliography

HOSTILE = r"Vendor {quote \input{x} 100% & more, 中 doi:10.1000/a_b"


def test_the_paragraph_gives_the_method_the_basis_and_the_assumptions():
    paragraph = data("cite", write(SIMPLE))["paragraph"]
    for part in ("EUR of 2023", "interest rate of 0 %", "lifetime of 10 a", "Power 50 EUR/MWh", "is 150.0 EUR/t"):
        assert part in paragraph
    assert "Costs without a cited source were used for Unit." in paragraph


def test_only_sources_that_count_are_cited_and_the_scaling_equation_is_no_source():
    def source(scale, **keys):
        return {"reference_cost": "1 MEUR_2023", "reference_scale": scale, "scaling_factor": 0.7} | keys

    sources = {"near": source("1 t/h", citation="Near study"), "far": source("900 t/h", citation="Far study")}
    items = {"mill": {"sources": sources}, "silo": source("1 t/h")}
    found = data(
        "cite", plant(equipment={key: item | {"plant_type": "solid", "scale": "2 t/h"} for key, item in items.items()})
    )
    assert [work["citation"] for work in found["references"]] == ["Dossow et al. 2024", "Near study"]
    assert "sources: Mill [2]. Costs without a cited source were used for Silo." in found["paragraph"]


@pytest.mark.parametrize("file", [*SHIPPED, ROOT / "tests/data/supply-chain.yaml"], ids=lambda file: file.stem)
def test_every_reference_is_cited_and_has_an_entry(file):
    found = data("cite", file)
    cited = {int(number) for group in re.findall(r" \[([\d, ]+)\]", found["paragraph"]) for number in group.split(",")}
    assert cited == {work["number"] for work in found["references"]}
    assert re.findall(r"@misc\{(.*),", found["bibtex"]) == [work["key"] for work in found["references"]]


@pytest.mark.parametrize(
    ("citation", "fields"),
    [
        ("Hannula 2016, Energy 104, Table 2 [grade B]", {"author": "Hannula", "year": "2016", "note": "Energy 104"}),
        ("Hamelinck & Faaij 2002 [grade B]", {"author": "Hamelinck and Faaij", "year": "2002"}),
        ("Lee et al., doi:10.1039/d2 [C]", {"author": "Lee and others", "doi": "10.1039/d2", "note": "doi:10.1039/d2"}),
        ("NETL Baseline Rev. 4 [grade B]", {"note": "NETL Baseline Rev. 4"}),
        ("Quotation 2021: pumps; Table 2", {"note": "Quotation 2021: pumps; Table 2"}),
    ],
)
def test_no_bibliographic_field_is_invented(citation, fields):
    assert Bibliography().cite(citation, "").fields == fields


def test_the_paragraph_and_its_bibliography_compile(program):
    hostile = yaml.safe_load(SIMPLE) | {"name": HOSTILE}
    hostile["equipment"]["unit"]["citation"] = HOSTILE
    for at, file in enumerate((f"{METHANOL}:financed", write(yaml.safe_dump(hostile)))):
        for name in (f"methods{at}.tex", f"references{at}.bib"):
            assert cestea("cite", file, "--output", name).status == 0
        body = rf"\input{{methods{at}}}\bibliographystyle{{plain}}\bibliography{{references{at}}}"
        write(rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}", f"paper{at}.tex")
        latex = [program("pdflatex"), "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", f"paper{at}"]
        for command in (latex, [program("bibtex"), f"paper{at}"], latex, latex):
            done = subprocess.run(command, capture_output=True, text=True, errors="replace", timeout=120)
            assert done.returncode == 0, done.stdout[-1500:]
        assert "undefined" not in Path(f"paper{at}.log").read_text("latin-1")
    assert "CESTEA" in Path("paper0.bbl").read_text("utf-8")
