"""JUnit XML, as a CI server reads it."""

from xml.etree import ElementTree

from helpers import SIMPLE, cestea, write


def cases(*arguments):
    cestea("run", *arguments, "--junit", "report.xml")
    found = ElementTree.parse("report.xml").iter("testcase")
    return [(case.get("classname"), case.get("name"), [child.tag for child in case]) for case in found]


def test_each_method_has_a_name_of_its_own_even_where_it_fails():
    file = write(SIMPLE.replace("annuity", "bare_module").replace("fluid", "grassroots"))
    assert cases(file, "--method", "bare_module,cestea") == [
        ("plant.yaml (bare_module)", "run", []),
        ("plant.yaml (cestea)", "run", ["error"]),
    ]


def test_one_method_leaves_the_name_alone():
    assert cases(write(SIMPLE)) == [("plant.yaml", "run", [])]


def test_methods_of_one_name_are_told_apart():
    names = [name for name, _, _ in cases(write(SIMPLE), "--method", "annuity,annuity")]
    assert names == ["plant.yaml (annuity)", "plant.yaml (annuity) #2"]
