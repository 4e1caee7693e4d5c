"""The plants on each side of a batch diff, under names that match between the sides."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product, takewhile
from pathlib import Path

from cestea_cli.diagnostics import Place, input_error
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.overrides import split_scenario
from cestea_cli.plant.reading.saved_results import read_plant_or_results
from cestea_cli.studies.batch import BatchRequest, Entry, entries_of, find_files, read_files, saved_entry
from cestea_cli.studies.batch_diff.revision import Revision

Name = tuple[str, str]
"""A plant's file within its set, with forward slashes, and its variant and scenarios."""


@dataclass
class Portfolio:
    """A set of plants. `folder` is what their names are relative to, and is None for a saved batch."""

    label: str
    plants: dict[Name, Entry]
    folder: Path | None
    is_one_file: bool = False
    revision: Revision | None = None


def read_portfolio(argument: str, request: BatchRequest) -> Portfolio:
    """Read a folder, a saved batch or one file."""
    if os.path.isdir(argument):
        files = {file: False for file, is_named in find_files([argument]).items() if not is_named}
        return _of_entries(argument, read_files(files, request), Path(argument))
    file, choice = split_scenario(argument)
    content = read_plant_or_results(Path(file))
    if isinstance(content, Document):
        entries = entries_of(content, replace(request, scenarios=(*filter(None, [choice]), *request.scenarios)))
        return _of_entries(argument, entries, Path(file).parent, is_one_file=True)
    if request.overrides:
        fix = "compare plant files, or set no value"
        raise input_error("usage", "a saved result cannot be changed", fix, Place(file))
    plants = {}
    for at in [content.choose(choice)] if choice else range(len(content.names)):
        saved_file, scenario = content.labels[at]
        variant = ":".join(filter(None, (scenario, content.methods[at] if content.is_by_method else "")))
        plants[saved_file.replace("\\", "/"), variant] = saved_entry(content, at)
    return Portfolio(argument, plants, None, is_one_file=len({name for name, _ in plants}) == 1)


def _of_entries(label: str, entries: list[Entry], folder: Path, is_one_file: bool = False) -> Portfolio:
    plants = {(Path(os.path.relpath(entry.file, folder)).as_posix(), entry.scenario or ""): entry for entry in entries}
    return Portfolio(label, plants, folder, is_one_file)


def read_both(before: str, after: str, request: BatchRequest) -> tuple[Portfolio, Portfolio]:
    """Read two sides. The overrides of the request apply to the second only."""
    requests = replace(request, overrides=()), request
    sides = [read_portfolio(argument, own) for argument, own in zip((before, after), requests, strict=True)]
    old, new = _matched(*sides)
    for at, (files, saved) in enumerate(((old, new), (new, old))):
        # A batch that was saved with its scenarios is compared with the same scenarios.
        if (
            files.folder is not None
            and saved.folder is None
            and any(name[1] for name in saved.plants.keys() - files.plants.keys())
        ):
            sides[at] = read_portfolio(files.label, replace(requests[at], all_scenarios=True))
            wanted = {scenario for _, scenario in saved.plants}
            kept = {entry.label for entry in files.plants.values()}
            plants = sides[at].plants.items()
            sides[at].plants = {name: entry for name, entry in plants if name[1] in wanted or entry.label in kept}
            return _matched(*sides)
    return old, new


def _matched(before: Portfolio, after: Portfolio) -> tuple[Portfolio, Portfolio]:
    """Take from the paths of a saved batch as many leading folders as make the most plants match."""
    if before.is_one_file and after.is_one_file:
        file = next(iter(after.plants))[0].rpartition("/")[2]
        old, new = (
            replace(side, plants={(file, name[1]): entry for name, entry in side.plants.items()})
            for side in (before, after)
        )
        return old, new
    pairs = product(_shortenings(before), _shortenings(after))
    return max(pairs, key=lambda pair: len({name[0] for name in pair[0].plants} & {name[0] for name in pair[1].plants}))


def _shortenings(side: Portfolio) -> Iterator[Portfolio]:
    """Yield the side without the folders that all its paths share, and then with more and more of them."""
    folders = [file.split("/")[:-1] for file, _ in side.plants] if side.folder is None else []
    shared = list(takewhile(lambda names: len(set(names)) == 1, zip(*folders, strict=False)))
    for depth in range(len(shared), -1, -1):
        yield replace(
            side,
            plants={(file.split("/", depth)[-1], variant): entry for (file, variant), entry in side.plants.items()},
        )


def read_since(argument: str, since: str, request: BatchRequest, scratch: Path) -> tuple[Portfolio, Portfolio]:
    """Read a file or a folder as it was at a git revision, and as it is now."""
    file, choice = (argument, "") if os.path.isdir(argument) else split_scenario(argument)
    path, revision = Path(file), Revision.find(since, Path(file), scratch)
    revision.fetch_plants(path)
    if not (copy := revision.copy_of(path)).exists() and not path.exists():
        raise input_error("file", f"this does not exist, nor did it at {since}", "check its name", Place(file))
    request = replace(request, scenarios=(*filter(None, [choice]), *request.scenarios))
    is_folder = path.is_dir() or copy.is_dir()

    def read(where: Path, own: BatchRequest) -> Portfolio:
        found = find_files([str(where)]) if where.exists() else {}
        entries = read_files({name: not is_folder for name in found if not os.path.isdir(name)}, own)
        return _of_entries(argument, entries, where if is_folder else where.parent, not is_folder)

    after = read(path, request)
    # The files that the plants read today are most likely those that they read then.
    todays = {name for entry in after.plants.values() for name in entry.files}
    revision.fetch(map(revision.copy_of, todays))
    while True:
        before = read(copy, replace(request, overrides=()))
        if not revision.fetch(name for files in {entry.files for entry in before.plants.values()} for name in files):
            return replace(before, label=f"{argument} at {since}", revision=revision), after
