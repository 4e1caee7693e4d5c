"""The manual and the help texts say what the product does."""

import doctest
import re
import runpy
import shlex
import shutil

import pytest
from helpers import PLANTS, ROOT, cestea, write
from published import number

from cestea_cli import limits

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMANDS = re.findall(r"^  ([a-z]+)  ", cestea("--help").out.partition("Commands:")[2], re.MULTILINE)


def read(page):
    return page.read_text("utf-8")


def run_as_shown(command, shown=()):
    outcome = cestea(*shlex.split(command, comments=True)[1:])
    assert outcome.status == (2 if command.endswith("# exits 2") else 0), f"{command}\n{outcome.err}"
    printed = (line.replace("\xa0", " ").rstrip() for line in (outcome.out + outcome.err).splitlines())
    for line in filter(None, shown):
        assert line in printed, f"{command} does not print, in this order: {line}"


@pytest.mark.parametrize("page", [page for page in PAGES if "```console" in read(page)], ids=lambda page: page.stem)
def test_the_commands_of_a_page_print_what_it_shows(page):
    """A block that opens with `# name.ext` is a file, which the later commands use."""
    shutil.copytree(PLANTS, "plants")
    for language, text in BLOCK.findall(read(page)):
        if named := re.match(r"# (\S+\.(?:yaml|csv))\n", text):
            write(text[named.end() :], named[1])
        elif language == "console":
            for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, *shown = step.splitlines()
                run_as_shown(command, shown)


@pytest.mark.parametrize("command", [None, *COMMANDS])
def test_the_examples_of_a_help_text_run(command):
    examples = re.findall(r"^ +(cestea .*)$", cestea(*filter(None, [command]), "--help").out, re.MULTILINE)
    assert examples
    if command:
        cestea("init", "plant.yaml")
    for example in examples:
        run_as_shown(example)


def test_the_figures_show_todays_numbers(tmp_path):
    """An SVG from matplotlib has each of its texts in a comment. `python docs/draw_figures.py` draws them again."""
    script = runpy.run_path(str(DOCS / "draw_figures.py"))
    script["draw_charts"](tmp_path)
    for name in script["CHARTS"]:
        drawn, shown = (re.findall("<!-- (.*?) -->", read(folder / name)) for folder in (tmp_path, DOCS / "figures"))
        assert len(drawn) > 10
        assert drawn == shown, name


def test_the_readme_names_every_command():
    table = read(ROOT / "README.md").partition("## Commands")[2].partition("##")[0]
    assert sorted(re.findall(r"`(\w+)`", table)) == sorted(COMMANDS)


def test_the_python_page():
    shutil.copytree(PLANTS, "plants")
    failed, attempted = doctest.testfile(str(DOCS / "python.md"), module_relative=False, encoding="utf-8")
    assert attempted
    assert not failed


def test_the_limits_page():
    listed = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", read(DOCS / "limits.md"))
    assert {name: number(value) for value, name in listed} == {
        name: value for name, value in vars(limits).items() if name.isupper()
    }


def test_links_lead_somewhere_and_the_readme_to_every_page():
    links = {page: re.findall(r"\]\((?!https?:)([^)#]+)", read(page)) for page in PAGES}
    assert [link for page in PAGES for link in links[page] if not (page.parent / link).exists()] == []
    assert {ROOT / link for link in links[PAGES[0]]} >= set(PAGES[1:])


def test_ci_runs_the_readmes_test_command():
    (command,) = re.findall(r"^python3 .*pytest$", read(ROOT / "README.md"), re.MULTILINE)
    assert command.replace(" && ", "\n") in read(ROOT / ".ci" / "run")


def test_the_architecture_page_names_modules_that_exist():
    paths = re.findall(r"`(\w+/[\w/]+\.py)`", read(DOCS / "architecture.md"))
    assert paths
    assert [path for path in paths if not any((folder / path).exists() for folder in (ROOT, ROOT / "cestea_cli"))] == []
