"""A batch as JUnit XML: a suite per plant, with a case for the run and one per expectation."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from cestea_cli.diagnostics import Diagnostic
from cestea_cli.studies.result import Result
from cestea_cli.views.blocks import printable
from cestea_cli.views.findings import unmet


def junit_xml(results: list[Result], strict: bool) -> bytes:
    root = Element("testsuites", name="cestea")
    for result in results:
        suite = SubElement(root, "testsuite", name=printable(result.label))
        _case(suite, "run", "error", result.errors)
        failures = unmet(result)
        for expectation in result.expectations:
            _case(
                suite,
                f"expect {expectation.line}",
                "failure",
                [found for found in failures if found.path == expectation.line],
            )
        if strict and not result.errors:
            _case(suite, "no warnings", "failure", result.warnings)
    for element in (*root, root):
        for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(attribute, str(len(list(element.iter(tag)))))
    indent(root)
    content: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return content + b"\n"


def _case(suite: Element, name: str, tag: str, findings: list[Diagnostic]) -> None:
    case = SubElement(suite, "testcase", classname=suite.attrib["name"], name=printable(name))
    if findings:
        SubElement(case, tag, message=printable(findings[0].message)).text = "\n".join(
            printable(str(found)) for found in findings
        )
