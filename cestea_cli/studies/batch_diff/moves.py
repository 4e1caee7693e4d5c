"""How far each plant of a set moved, and which shared files moved several."""

import math
import os
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error, located, some_of
from cestea_cli.files import recording
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Block, Node, place_of
from cestea_cli.studies.batch import Entry
from cestea_cli.studies.batch_diff.portfolios import Name, Portfolio
from cestea_cli.studies.diff.attribution import Contribution
from cestea_cli.studies.diff.changed_inputs import Change, changes_between, split_keys
from cestea_cli.studies.diff.compare import LineChange, compare, exceeds, parse_threshold
from cestea_cli.studies.diff.sides import Side, side_of
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.families import jobs_for
from cestea_cli.workers import in_parallel

STATUSES = ("changed", "added", "removed", "failed", "unchanged")
_NOISE = 1e-9


@dataclass
class Move:
    """One plant of a batch diff. It is `changed` if its line moved, whatever else differs.

    `sources` has the file in which each changed input is written, where that is known.
    """

    name: str
    status: str
    headline: LineChange | None = None
    contributions: list[Contribution] = field(default_factory=list, repr=False)
    inputs: list[Change] = field(default_factory=list, repr=False)
    sources: dict[Change, str] = field(default_factory=dict, repr=False)
    notes: list[str] = field(default_factory=list, repr=False)
    is_above_limit: bool = False
    errors: list[Diagnostic] = field(default_factory=list, repr=False)
    warnings: list[Diagnostic] = field(default_factory=list, repr=False)
    files: list[Path] = field(default_factory=list, repr=False)
    borrowed: set[Path] = field(default_factory=set, repr=False)

    @property
    def size(self) -> float:
        if self.headline is None or self.status != "changed":
            return 0.0
        return math.inf if math.isnan(self.headline.relative) else abs(self.headline.relative)


class SharedChange(NamedTuple):
    """Changed inputs in a file that plants share, and the plants that they moved. Saved batches know no `file`."""

    file: str | None
    changes: list[Change]
    plants: list[str]


@dataclass
class BatchDiffData:
    """`plants` are sorted by status, and the changed ones by their relative move, largest first."""

    before: str
    after: str
    plants: list[Move]
    shared: list[SharedChange]
    notes: list[str]
    limit: str | None


def diff_portfolios(
    before: Portfolio,
    after: Portfolio,
    line: str | None = None,
    limit: str | None = None,
    jobs: int | None = None,
    advance: Advance = no_progress,
) -> BatchDiffData:
    if limit is not None:
        parse_threshold(limit)
    names = _names(before, after)
    if not names:
        raise input_error("file", "neither side holds a plant", "name a folder with YAML files", Place(after.label))
    documents = [entry.document for side in (before, after) for entry in side.plants.values() if entry.document]
    moves, work = [], _Pairs(before, after, line, limit).move
    for move in in_parallel(work, names, min(jobs_for(documents, jobs), len(names))):
        moves.append(move)
        advance(1)
    if line is not None and all(move.headline is None and not move.errors for move in moves):
        raise input_error(
            "unknown-line", f"no plant has a line '{line}'", "`cestea run --format csv` lists the lines", place_of(line)
        )
    moves.sort(key=lambda move: (STATUSES.index(move.status), -move.size))
    borrowed = sorted({file for move in moves for file in move.borrowed})
    notes = (
        [f"Not under git, and so read as of today on both sides: {some_of(map(_shown, borrowed))}."] if borrowed else []
    )
    return BatchDiffData(before.label, after.label, moves, _shared(moves, after), notes, limit)


def _shown(file: Path) -> str:
    with suppress(ValueError):  # on another drive
        return os.path.relpath(file)
    return str(file)


def _names(before: Portfolio, after: Portfolio) -> list[Name]:
    """Return the plants of both sides. A file that cannot be read has no known variants, so it is listed once."""
    broken = {name for side in (before, after) for name, entry in side.plants.items() if entry.errors and not name[1]}
    return [name for name in after.plants | before.plants if name in broken or (name[0], "") not in broken]


@dataclass
class _Pairs:
    before: Portfolio
    after: Portfolio
    line: str | None
    limit: str | None

    def move(self, name: Name) -> Move:
        move = Move(":".join(filter(None, name)), "failed")
        old, new = (side.plants.get(name) for side in (self.before, self.after))
        try:
            with located(Place(move.name)):
                self._judge(move, old, new)
        except InputError as error:
            revision = self.before.revision
            move.status, move.headline = "failed", None
            move.errors = [found if revision is None else revision.described(found) for found in error.diagnostics]
        except Exception as error:  # a bug that one plant triggers must not stop the batch
            message = f"cestea failed on this plant: {error!r}"
            move.status, move.errors = "failed", [Diagnostic("internal", message, "please report it", Place(move.name))]
        return move

    def _judge(self, move: Move, old: Entry | None, new: Entry | None) -> None:
        second = None if new is None else self._side(move, self.after, new)
        if second is None:
            assert old is not None
            if any(file == move.name for file, _ in self.after.plants) and old.errors:
                raise InputError(*old.errors)
            move.status = "removed"
            with suppress(InputError):
                move.headline = self._alone(self._side(move, self.before, old), is_added=False)
            return
        if old is None:
            move.status, move.headline = "added", self._alone(second, is_added=True)
            move.warnings = second.plant.findings("warning")
            return
        if old.document is not None and _is_identical(old.document, second):
            first = second
            _check_revision(move, self.before, old.document.files)
        else:
            first = self._side(move, self.before, old)
        move.status = "unchanged"
        if first is second or (
            self.line and self.line not in first.plant.ledger and self.line not in second.plant.ledger
        ):
            move.inputs = [] if first is second else changes_between(first.plant, second.plant)
            if (alone := self._alone(second, is_added=True)) is not None:
                move.headline = alone._replace(before=alone.after)
            return
        diff = compare(first, second, self.line)
        move.headline, move.inputs, move.notes = diff.headline, diff.inputs, diff.notes
        size = max(abs(diff.headline.before), abs(diff.headline.after))
        if abs(diff.headline.change) > _NOISE * size:
            move.status, move.warnings = "changed", second.plant.findings("warning")
            move.contributions = [part for part in diff.contributions if abs(part.value) > 1e-11 * size]
            move.is_above_limit = self.limit is not None and exceeds(diff, self.limit)
            for change in (change for part in move.contributions for change in part.changes):
                if (file := self._source(change, first.plant, second.plant)) is not None:
                    move.sources[change] = file

    def _side(self, move: Move, portfolio: Portfolio, entry: Entry) -> Side:
        move.files += entry.files
        if entry.document is None:
            raise InputError(*entry.errors)
        revision = portfolio.revision
        while True:
            with recording() as opened:
                try:
                    side = side_of(entry.document, entry.label)
                    break
                except InputError:
                    # Profiles and method files become known only when the plant is costed.
                    if revision is None or not revision.fetch(opened):
                        raise
                finally:
                    move.files += opened
        move.files += side.plant.files
        _check_revision(move, portfolio, side.plant.files)
        return side

    def _alone(self, side: Side, is_added: bool) -> LineChange | None:
        ledger = side.plant.ledger
        if (line := ledger.lines.get(self.line or side.plant.headline)) is None:
            return None
        mean = side.saved.get(line.name, line.mean)
        ends = (math.nan, mean) if is_added else (mean, math.nan)
        return LineChange(line.name, line.label, *ends, ledger.unit_of(line))

    def _source(self, change: Change, before: CostedPlant, after: CostedPlant) -> str | None:
        """Return the file of a changed input, relative to its set, unless the sides take it from different files."""
        files = {
            Path(os.path.relpath(file, side.folder)).as_posix()
            for side, plant in ((self.before, before), (self.after, after))
            if side.folder is not None and (file := _file_of(change, plant)) is not None
        }
        return files.pop() if len(files) == 1 else None


def _check_revision(move: Move, portfolio: Portfolio, files: tuple[Path, ...]) -> None:
    if (revision := portfolio.revision) is not None:
        revision.check_read(files)
        used = set(map(os.path.abspath, files))
        move.borrowed = {file for file in revision.borrowed if str(revision.copy_of(file)) in used}


def _is_identical(before: Document, new: Side) -> bool:
    """Return whether the old plant need not be costed, because it is the new one and names no further file."""
    plant = new.plant
    if before.saved is not None or before.faults or new.saved:
        return False
    return len(plant.files) == len(plant.document.files) and before.root == plant.document.root


def _file_of(change: Change, plant: CostedPlant) -> str | Path | None:
    if (profile := plant.profiles.get(change.path)) is not None and profile.origin.file is not None:
        return profile.origin.file
    supplier, keys = split_keys(change.keys)
    owner = plant.suppliers.get(supplier[1], plant) if supplier else plant
    if keys == ("method",) and len(owner.method.files) == 1:
        return owner.method.files[0]
    node: Node | None = plant.document.root
    for key in change.keys:
        node = node.get(key) if isinstance(node, Block) else None
    return node.place.file if node is not None and node.place.origin == "file" else None


def _shared(moves: list[Move], after: Portfolio) -> list[SharedChange]:
    moved: dict[tuple[str | None, Change], list[str]] = defaultdict(list)
    for move in moves:
        for change in (change for part in move.contributions for change in part.changes):
            moved[move.sources.get(change), change].append(move.name)
    by_file: dict[object, SharedChange] = {}
    for (file, change), plants in moved.items():
        if plants[1:] or (file is not None and file != plants[0] and not plants[0].startswith(f"{file}:")):
            shown = None if file is None else Path(os.path.normpath(Path(after.folder or "", file))).as_posix()
            shared = by_file.setdefault(file or tuple(plants), SharedChange(shown, [], []))
            shared.changes.append(change)
            known = set(shared.plants)
            shared.plants.extend(plant for plant in plants if plant not in known)
    return sorted(by_file.values(), key=lambda shared: -len(shared.plants))
