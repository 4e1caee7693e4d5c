"""Sizing every variant before it is ranked."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error, located
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import Override, derive, has_path
from cestea_cli.studies.comparison.measure import DELIVERED, LCOP
from cestea_cli.studies.comparison.ranking import Variant
from cestea_cli.studies.evaluator import Advance, no_progress
from cestea_cli.studies.optimize.optimum import check_destination, find_optimum, save
from cestea_cli.studies.targets import Target
from cestea_cli.workers import in_parallel, spare_cores


@dataclass(frozen=True)
class Sizing:
    """What to optimize. Without a `line`, that is the delivered cost or LCOP. Each optimum is saved in `folder`."""

    line: str | None = None
    keep: Sequence[str] = ()
    constraints: Sequence[Target] = ()
    folder: Path | None = None


@dataclass
class _Sized:
    values: dict[str, str] = field(default_factory=dict)
    is_local: bool = False
    warnings: list[Diagnostic] = field(default_factory=list)
    errors: list[Diagnostic] = field(default_factory=list)


def optimize_variants(
    variants: list[Variant], sizing: Sizing, jobs: int | None = None, advance: Advance = no_progress
) -> None:
    """Replace the document of each variant by its optimum, or give the variant the errors that prevent it."""
    readable = [(variant, variant.document) for variant in variants if variant.document is not None]
    for path in [path for path in sizing.keep if not any(has_path(document, path) for _, document in readable)]:
        raise input_error("path", f"no plant has the path '{path}'", "name a capacity under operation", place_of(path))
    targets = _targets([variant for variant, _ in readable], sizing.folder)
    tasks = [(document, target) for (_, document), target in zip(readable, targets, strict=True)]
    advance(len(variants) - len(readable))
    answers = in_parallel(partial(_size, tasks, sizing), range(len(tasks)), min(jobs or spare_cores(), len(tasks)), 1)
    place = Place("the optimum", origin="option")
    for (variant, document), sized in zip(readable, answers, strict=True):
        variant.errors, variant.warnings = sized.errors, sized.warnings
        if not sized.errors:
            variant.chosen, variant.is_local = sized.values, sized.is_local
            changes = [Override(path, Text.at(value, place), place) for path, value in sized.values.items()]
            variant.document = derive(document, (), changes)
        advance(1)


def _targets(variants: list[Variant], folder: Path | None) -> list[Path | None]:
    """Return the file for each optimum. All are checked before the work starts."""
    if folder is None:
        return [None] * len(variants)
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        message = f"this folder cannot be created: {error.strerror}"
        raise input_error("output", message, "name a folder, inside one that exists", Place(str(folder))) from None
    inputs = {file.resolve() for variant in variants if variant.document for file in variant.document.files}
    targets: list[Path | None] = []
    taken = set[str]()
    for variant in variants:
        stem = re.sub(r"[^\w+=.-]+", "-", variant.name).strip(".-")[:150] or "plant"
        name = next(
            name for at in range(len(variants)) if (name := f"{stem}-{at + 1}" if at else stem).casefold() not in taken
        )
        taken.add(name.casefold())
        check_destination(target := folder / f"{name}.yaml")
        if target.resolve() in inputs:
            message = "this file is an input and would be overwritten"
            raise input_error("output", message, "choose another folder", Place(str(target)))
        targets.append(target)
    return targets


def _size(tasks: list[tuple[Document, Path | None]], sizing: Sizing, at: int) -> _Sized:
    document, target = tasks[at]
    line = sizing.line
    if line in (None, DELIVERED):
        line = DELIVERED if "delivery" in document.root else line and LCOP
    keep = [path for path in sizing.keep if has_path(document, path)]
    try:
        with located(Place(document.file)):
            optimum = find_optimum(document, keep, line_name=line, constraints=sizing.constraints, may_be_fixed=True)
            if target is not None:
                save(optimum, target)
    except InputError as error:
        return _Sized(errors=list(error.diagnostics))
    values = {each.choice.path: each.written for each in optimum.chosen}
    return _Sized(values, optimum.is_local, optimum.after.findings("warning"))
