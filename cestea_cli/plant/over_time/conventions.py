"""A set of cash-flow conventions: a built-in one or a user's, with the plant's own choices on top."""

from functools import cache

from cestea_cli.diagnostics import suggest
from cestea_cli.plant import data_files
from cestea_cli.plant.reading.schema import canonical
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.resources import REFERENCE_DATA

DEFAULT = "cestea"
_LABELS = ("name", "title", "citation", "checked")


@cache
def built_in_names() -> list[str]:
    return sorted(path.stem for path in (REFERENCE_DATA / "conventions").glob("*.yaml"))


def _built_in(name: str) -> dict[str, str]:
    return data_files.entries(f"conventions/{name}")


@cache
def default_choices() -> dict[str, str]:
    return {key: option for key, option in _built_in(DEFAULT).items() if key not in _LABELS}


class Conventions:
    """`choices` holds every choice in force. `consulted` are those that this plant's ledger has depended on."""

    def __init__(self, finance: InputBlock) -> None:
        if finance.is_mapping("conventions"):
            own = finance.section("conventions")
            labels = {"name": "own conventions", "title": "", "citation": ""}
            written = _named(own, "extends") | labels | {key: own.text(key) for key in own.node}
        else:
            written = _named(finance, "conventions")
        self.name, self.title, self.citation = written["name"], written["title"], written["citation"]
        self.choices = {key: finance.text(key, written.get(key, usual)) for key, usual in default_choices().items()}
        self.overridden = [key for key in self.choices if key in finance]
        is_stated = "loan_repaid" in finance or "loan_repaid" in finance.node.block("conventions")
        if "dscr" in finance.node.block("loan") and not is_stated:
            self.choices["loan_repaid"] = "sculpted"
        self.consulted: set[str] = set()

    def __getitem__(self, key: str) -> str:
        self.consulted.add(key)
        return self.choices[key]


def _named(block: InputBlock, key: str) -> dict[str, str]:
    name, known = block.text(key, DEFAULT), built_in_names()
    if canonical(name) not in known:
        otherwise = f"choose from {', '.join(known)}" + (", or name a YAML file" if key == "conventions" else "")
        raise block.error(key, "conventions", f"unknown conventions '{name}'", suggest(name, known, otherwise))
    return _built_in(canonical(name))
