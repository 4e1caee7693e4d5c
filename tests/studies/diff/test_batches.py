"""`diff` of folders, saved batches and git revisions."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from helpers import SIMPLE, cestea, data, refusal, write
from pytest import approx

import cestea_cli

PLANTS = {
    "plain": "",
    "sub/lean": "streams: {power: {rate: 0.5 MW}}",
    "own": "streams: {power: {price: 10 EUR/MWh}}",
    "study": "variants: {life: {short: {}, long: {economics.lifetime: 20 a}}}",
}
# The shared price rises by 10 EUR/MWh.
MOVED = {
    "study.yaml:long": (100, 110),
    "plain.yaml": (150, 160),
    "study.yaml:short": (150, 160),
    "sub/lean.yaml": (125, 130),
}


def portfolio(folder, price=50):
    write(
        SIMPLE.replace("50 EUR", f"{price} EUR").replace("basis: {currency: EUR, year: 2023}", ""),
        f"{folder}/decks/base.yaml",
    )
    for name, text in PLANTS.items():
        base = "../decks/base.yaml" if "/" in name else "decks/base.yaml"
        write(f"extends: {base}\nbasis: {{currency: EUR, year: 2023}}\n{text}", f"{folder}/{name}.yaml")
    return folder


def statuses(found):
    return {plant["name"]: plant["status"] for plant in found["plants"]}


def moves(found):
    return {
        plant["name"]: approx((plant["before"], plant["after"]))
        for plant in found["plants"]
        if plant["status"] == "changed"
    }


@pytest.mark.parametrize("saved", [(), ("old",), ("new",), ("old", "new")])
def test_folders_and_saved_batches(saved):
    sides = [portfolio("old"), portfolio("new", 60)]
    for name in saved:
        cestea("run", name, "-o", f"{name}.json")
    found = data("diff", *(f"{name}.json" if name in saved else name for name in sides))
    assert moves(found) == MOVED and statuses(found)["own.yaml"] == "unchanged"
    assert [plant["relative"] for plant in found["plants"]] == approx([0.1, 1 / 15, 1 / 15, 0.04, 0])
    (shared,) = found["shared"]
    assert set(shared["plants"]) == set(MOVED) and [each["path"] for each in shared["inputs"]] == [
        "streams.power.price"
    ]
    assert shared["file"] is None if len(saved) == 2 else shared["file"].endswith("decks/base.yaml")


@pytest.mark.parametrize("jobs", [1, 2])
def test_added_removed_and_failed_plants(jobs):
    portfolio("old"), portfolio("new")
    Path("new/own.yaml").rename("new/mine.yaml")
    write("variants: [oops", "new/study.yaml")
    write(SIMPLE.replace("1 MEUR", "2 MEUR").replace("10 a", "25 a"), "new/plain.yaml")
    outcome = cestea("diff", "old", "new", "-f", "json", "--fail-above", "1%", "-j", jobs)
    assert outcome.status == 2
    assert list(statuses(outcome.json).items()) == [
        *(("plain.yaml", "changed"), ("mine.yaml", "added"), ("own.yaml", "removed")),
        *(("study.yaml", "failed"), ("sub/lean.yaml", "unchanged")),
    ]
    changed, added, removed, *_ = outcome.json["plants"]
    assert {part["input"]: part["value"] for part in changed["contributions"]} == approx(
        {"equipment.unit.cost": 70, "economics.lifetime": -90}
    )
    assert (added["before"], added["after"], removed["before"], removed["after"]) == (
        None,
        approx(110),
        approx(110),
        None,
    )


@pytest.mark.parametrize(("limit", "status"), [("10%", 0), ("9%", 1), ("9 EUR/t", 1), ("0.011 EUR/kg", 0), ("9", 2)])
def test_fail_above(limit, status):
    write(SIMPLE, f"{portfolio('new', 60)}/added.yaml")
    assert cestea("diff", portfolio("old"), "new", "--fail-above", limit).status == status


def test_markdown_names_a_shared_change_once():
    text = cestea(
        "diff", portfolio("old"), portfolio("new", 60), "-f", "markdown", "--fail-above", "+9%", "--plot", "a.svg"
    ).out
    assert text.count("50 → 60 EUR/MWh") == text.count("base.yaml") == text.count("above limit") == 1
    assert "4 changed, 1 unchanged" in text and Path("a.svg").exists()


def test_a_batch_that_was_saved_with_its_scenarios():
    file = write(SIMPLE + "scenarios: {cheap: {streams.power.price: 10 EUR/MWh}}", "set/plant.yaml")
    cestea("run", "set", "--all-scenarios", "-o", "old.json")
    write(file.read_text().replace("10 EUR", "20 EUR"), file)
    assert moves(data("diff", "old.json", "set")) == {"plant.yaml:cheap": (110, 120)}
    assert data("diff", "old.json", file)["headline"]["change"] == 0
    cestea("run", "set", "--all-scenarios", "-o", "new.json")
    both = data("diff", "old.json", "new.json")
    assert (both["headline"]["change"], moves(both)) == (0, {"plant.yaml:cheap": (110, 120)})


@pytest.fixture
def git(program, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    for variable in ("GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM"):
        monkeypatch.setenv(variable, os.devnull)

    def run(*arguments):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        subprocess.run([program("git"), *identity, *arguments], check=True, capture_output=True)

    return run


def commit(git):
    for command in (["init", "-q"], ["add", "-A"], ["commit", "-q", "--allow-empty", "-m", "Plants"]):
        git(*command)


def snapshot():
    return {file: (file.read_bytes(), file.stat().st_mtime_ns) for file in Path().rglob("*") if file.is_file()}


def test_since_reads_the_old_files_and_changes_nothing(git):
    portfolio("my plants")
    commit(git)
    portfolio("my plants", 60)
    shutil.copy("my plants/plain.yaml", "my plants/new.yaml")
    Path("my plants/own.yaml").unlink()
    before = snapshot()
    found = data("diff", "my plants", "--since", "HEAD")
    assert moves(found) == MOVED and found["shared"][0]["file"] == "my plants/decks/base.yaml"
    assert (statuses(found)["new.yaml"], statuses(found)["own.yaml"]) == ("added", "removed")
    assert snapshot() == before
    assert moves(data("diff", "my plants/sub/lean.yaml", "--since", "HEAD")) == {"lean.yaml": (125, 130)}
    assert [move.name for move in cestea_cli.diff_batch("my plants/study.yaml:long", since="HEAD").plants] == [
        "study.yaml:long"
    ]


def test_since_reads_tables_and_profiles_that_are_gone_today(git):
    plant = """\
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen}
equipment: {from: ../data/NAME-list.csv}
operation:
  generators: {wind: {capacity: 1 MW, profile: {file: ../data/NAME-wind.dat}}}
  electrolyzer: {capacity: 1 MW, demand: 50 kWh/kg}
"""
    for name, cost, share in (("old", 876_000, 0.5), ("new", 1_752_000, 0.25)):
        shutil.rmtree("data", ignore_errors=True)
        write(f"Name,Cost [EUR_2023],plant_type\nunit,{cost},turnkey\n", f"data/{name}-list.csv")
        write("wind\n" + f"{share}\n" * 8760, f"data/{name}-wind.dat")
        write(plant.replace("NAME", name), "plants/h2.yaml")
        commit(git)
    assert moves(data("diff", "plants", "--since", "HEAD~1")) == {"h2.yaml": (1000, 4000)}


def test_since_with_files_that_git_does_not_have(git):
    write("private.yaml", ".gitignore")
    write(SIMPLE, "private.yaml")
    write(SIMPLE, "base.yaml")
    write("extends: ../private.yaml", "plants/a.yaml")
    write(f"extends: {Path('base.yaml').resolve()}", "plants/b.yaml")
    write("extends: ../later.yaml", "plants/c.yaml")
    commit(git)
    write(SIMPLE, "later.yaml")
    write(SIMPLE.replace("50 EUR", "60 EUR"), "base.yaml")
    outcome = cestea("diff", "plants", "--since", "HEAD", "-f", "json")
    assert statuses(outcome.json) == {"a.yaml": "unchanged", "b.yaml": "failed", "c.yaml": "failed"}
    assert "private.yaml" in outcome.json["notes"][0] and "absolute path" in outcome.err
    assert "HEAD:plants/c.yaml:1" in outcome.err.replace("\\", "/") and "cestea-" not in outcome.err


def test_since_without_the_revision(git):
    portfolio("origin")
    assert "not in a git repository" in refusal("diff", "origin", "--since", "HEAD")
    commit(git), commit(git)
    for name in ("nowhere", "--output=x", "HEAD:origin"):
        assert f"no revision '{name}'" in refusal("diff", "origin", f"--since={name}")
    git("clone", "-q", "--depth", "1", Path.cwd().as_uri(), "clone")
    assert "fetch-depth: 0" in refusal("diff", "clone/origin", "--since", "HEAD~1")
    assert "nor did it at HEAD" in refusal("diff", "nothing", "--since", "HEAD")
    assert "two sides" in refusal("diff", "origin") and "two sides" in refusal(
        "diff", "origin", "origin", "--since", "HEAD"
    )
