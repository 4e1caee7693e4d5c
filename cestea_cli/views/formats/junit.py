"""A batch as JUnit XML: a suite per plant, with a case for the run and one per expectation."""

from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.studies.result import ResultData
from cestea_cli.views.blocks import printable
from cestea_cli.views.findings import unmet


def junit_xml(results: list[ResultData], strict: bool) -> bytes:
    root = Element("testsuites", name="cestea")
    for result, name in zip(results, _suite_names(results), strict=True):
        suite = SubElement(root, "testsuite", name=name)
        _case(suite, "run", "error", result.errors)
        failures = unmet(result)
        for expectation in result.expectations:
            own = [found for found in failures if found.path == expectation.line]
            _case(suite, f"expect {expectation.line}", "failure", own)
        if strict and not result.errors:
            _case(suite, "no warnings", "failure", result.warnings)
    for element in (*root, root):
        for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(attribute, str(len(list(element.iter(tag)))))
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _suite_names(results: list[ResultData]) -> Iterator[str]:
    """Yield a unique name for each result, since a CI server keeps only the first of two cases with one name."""
    labels, given = Counter(result.label for result in results), Counter[str]()
    for result in results:
        name = printable(
            f"{result.label} ({result.method})" if labels[result.label] > 1 and result.method else result.label
        )
        given[name] += 1
        yield name if given[name] == 1 else f"{name} #{given[name]}"


def _case(suite: Element, name: str, tag: str, findings: list[Diagnostic]) -> None:
    case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=printable(name))
    if findings:
        SubElement(case, tag, message=printable(findings[0].message)).text = "\n".join(
            printable(str(found)) for found in findings
        )
