"""The groups of options under `variants`, and the combinations that they make."""

import math
from collections.abc import Iterable, Mapping
from itertools import product

from cestea_cli import limits
from cestea_cli.diagnostics import InputError, Place, input_error, suggest
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Items, Node, Text

Choice = Mapping[str, str]
"""An option for each of some groups."""

_EXAMPLE = "write it like variants: {site: {north: {extends: north.yaml}, south: {economics.interest_rate: 9 %}}}"


def has_variants(document: Document) -> bool:
    """Return whether the document still stands for several variants, and not for one plant."""
    return bool(document.root.get("variants"))


class Variants:
    """The checked `variants` and `skip_variants` of a document."""

    def __init__(self, document: Document) -> None:
        root = document.root
        self.place = root.key_places["variants"]
        groups = _mapping(root["variants"], "variants")
        self.groups = {name: _options(group, f"variants.{name}") for name, group in groups.items()}
        if (count := math.prod(map(len, self.groups.values()))) > limits.VARIANTS:
            message = f"the groups make {count:,} variants, and the limit is {limits.VARIANTS:,}"
            fix = "use fewer options; `cestea sweep` takes millions of values of a number"
            raise input_error("limit", message, fix, self.place, "variants")
        bodies = [options.block(name) for options in self.groups.values() for name in options]
        self.differ_in_keys = any(
            "extends" in body or not all(isinstance(value, Text) for value in body.values()) for body in bodies
        )
        self.paths_found = set[str]()  # those that some variant is known to have
        skipped = root.get("skip_variants", Items(self.place))
        self._skipped = [self._skip(entry) for entry in (skipped if isinstance(skipped, Items) else [skipped])]

    def _skip(self, entry: Node) -> Choice:
        if not isinstance(entry, Text):
            fix = "write it like skip_variants: [north+pipeline]"
            raise input_error("value", "this must be options joined by +", fix, entry.place, "skip_variants")
        choice, others = self.choose([name.strip() for name in entry.split("+")], {}, entry.place)
        if others:
            raise self.unknown(others[0], (), entry.place)
        return choice

    def choose(self, names: Iterable[str], earlier: Choice, place: Place) -> tuple[Choice, list[str]]:
        """Return the options among the names, by group, and the names that are no options.

        A name that several groups have goes to the first that is still open. GROUP=OPTION names the group.
        """
        choice, others, shared = dict(earlier), [], {}
        for name in names:
            groups = [group for group, options in self.groups.items() if name in options]
            group, _, option = name.partition("=")
            if not groups and option in self.groups.get(group, ()):
                name, groups = option, [group]
            if not groups:
                others.append(name)
            elif free := [group for group in groups if group not in choice]:
                choice[free[0]], shared[name] = name, groups
            elif choice[groups[0]] != name:
                message = f"'{choice[groups[0]]}' and '{name}' are both options of the group '{groups[0]}'"
                raise input_error("variants", message, "a variant takes one option from each group", place)
        for name, groups in shared.items():
            if any(group not in choice for group in groups):
                message = f"the groups {' and '.join(groups)} each have an option '{name}'"
                raise input_error("variants", message, f"name its group, as in {groups[-1]}={name}", place)
        return {group: choice[group] for group in self.groups if group in choice}, others

    def unknown(self, name: str, scenarios: Iterable[str], place: Place) -> InputError:
        known = [*(option for options in self.groups.values() for option in options), *scenarios]
        return input_error("scenario", f"there is no option or scenario '{name}'", suggest(name, known), place)

    def is_skipped(self, choice: Choice) -> bool:
        return any(skipped.items() <= choice.items() for skipped in self._skipped)

    def completions(self, choice: Choice) -> list[Choice]:
        """Return every variant that has these options. The last group changes fastest."""
        options = [[choice[group]] if group in choice else list(self.groups[group]) for group in self.groups]
        combinations = (dict(zip(self.groups, chosen, strict=True)) for chosen in product(*options))
        kept: list[Choice] = [variant for variant in combinations if not self.is_skipped(variant)]
        if not kept:
            which = f"every variant with {'+'.join(choice.values())}" if choice else "every variant"
            raise input_error("variants", f"skip_variants leaves out {which}", "skip fewer", self.place, "variants")
        return kept


def _mapping(node: Node, path: str) -> Block:
    if not isinstance(node, Block):
        raise input_error("value", "this must be keys with values", _EXAMPLE, node.place, path)
    return node


def _options(group: Node, path: str) -> Block:
    options = _mapping(group, path)
    if not options:
        raise input_error("variants", "this group has no options", "add some, or remove it", group.place, path)
    for name, body in options.items():
        if not name or "+" in name:
            fix = "choose a name without +, which joins the options of a variant"
            raise input_error("id", f"'{name}' cannot be an option's name", fix, options.key_places[name], path)
        if not isinstance(body, Block) and body != "":
            fix = "give values by path, or {extends: FILE}, or {} for an option that changes nothing"
            raise input_error("value", "this must be keys with values", fix, body.place, f"{path}.{name}")
    return options


def require_one_plant(document: Document) -> None:
    """Raise an error if the document stands for several variants."""
    if has_variants(document):
        variants = Variants(document)
        left = variants.completions(dict(document.options))
        fix = f"name one, as in {document.file}:{'+'.join(left[0].values())}, or use `cestea compare`"
        message = f"this needs one plant, but the file has {len(left):,} variant{'s' if left[1:] else ''}"
        raise input_error("variants", message, fix, variants.place)
