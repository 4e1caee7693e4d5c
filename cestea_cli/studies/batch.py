"""Running many plants, variants, scenarios and methods. A bad one does not stop the rest."""

import glob
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error
from cestea_cli.files import recording
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.reading.document import Document
from cestea_cli.plant.reading.linked_files import with_linked_files
from cestea_cli.plant.reading.nodes import Block, Text, place_of
from cestea_cli.plant.reading.overrides import (
    Override,
    derive,
    parse_override,
    scenario_files,
    scenario_names,
    split_names,
    split_scenario,
    variant_of,
)
from cestea_cli.plant.reading.saved_results import SavedResults, read_plant_or_results
from cestea_cli.plant.reading.variants import Variants, has_variants
from cestea_cli.studies.result import ResultData, summarize
from cestea_cli.workers import in_parallel

if TYPE_CHECKING:
    from cestea_cli.studies.families import Figures

_FILES_PER_JOB = 25


@dataclass(frozen=True)
class BatchRequest:
    scenarios: tuple[str, ...] = ()
    overrides: tuple[str, ...] = ()
    all_scenarios: bool = False
    methods: tuple[str, ...] = ()
    totals_only: bool = False
    checks_uncertainty: bool = False


def find_files(arguments: Sequence[str]) -> dict[str, bool]:
    """Return each plant file, and whether it was named directly. Patterns are expanded, as Windows shells do not."""
    found: dict[str, bool] = {}
    for argument in arguments:
        is_pattern = glob.has_magic(argument) and not os.path.exists(argument)
        matches = sorted(glob.glob(argument, recursive=True)) if is_pattern else [argument]
        files = [file for match in matches for file in _plants_in(match)]
        for file in files or [argument]:
            found[os.path.normpath(file)] = found.get(os.path.normpath(file), False) or file == argument
    return found


def _plants_in(name: str) -> list[str]:
    if not os.path.isdir(name):
        return [name]
    inside = glob.glob(os.path.join(glob.escape(name), "**", "*"), recursive=True)
    return sorted(file for file in inside if file.lower().endswith((".yaml", ".yml")) and os.path.isfile(file))


class Entry(NamedTuple):
    """One plant of a batch: its document, or the errors that kept it from being read."""

    file: str
    scenario: str | None
    document: Document | None = None
    errors: tuple[Diagnostic, ...] = ()
    files: tuple[Path, ...] = ()  # all that were read for the entries of this file

    @classmethod
    def of(cls, document: Document) -> "Entry":
        return cls(document.file, document.scenario, document, files=document.files)

    @property
    def label(self) -> str:
        return self.file if self.scenario is None else f"{self.file}:{self.scenario}"


def read_files(files: dict[str, bool], request: BatchRequest) -> list[Entry]:
    """Return the plants of all files. In a folder, a file that is only a part of other plants is left out."""
    by_file = {}
    for file in files:
        with recording() as opened:
            entries = read_entries(file, request)
            for document in [entry.document for entry in entries[:1] if entry.document and not all(files.values())]:
                opened += _named_files(document)
        read = tuple(dict.fromkeys(opened))
        by_file[file] = [entry._replace(files=read) for entry in entries]
    parts = parts_among({file: entries[0].files for file, entries in by_file.items()})
    return [
        entry
        for file, entries in by_file.items()
        for entry in entries
        if files[file] or file not in parts or _is_plant(entry)
    ]


def _named_files(document: Document) -> list[Path]:
    """Return the files that a plant reads only when it is costed, or under one of its scenarios."""
    files = [*scenario_files(document), *with_linked_files(document).files]
    for plant in (
        document.root,
        *(document.root.block("suppliers").block(name) for name in document.root.block("suppliers")),
    ):
        with suppress(InputError):
            files += load_method(plant.get("method")).files
    return files


def _is_plant(entry: Entry) -> bool:
    with suppress(InputError):
        return entry.document is not None and bool(build_plant(entry.document, totals_only=True).items)
    return False


def read_entries(argument: str, request: BatchRequest) -> list[Entry]:
    """Return every plant that FILE or FILE:NAME stands for: its variants, or the results that it has saved."""
    file, choice = split_scenario(argument)
    try:
        if not os.path.isfile(argument) and (
            os.path.isdir(argument) or (glob.has_magic(file) and not os.path.isfile(file))
        ):
            message = "this folder holds no YAML file" if os.path.isdir(argument) else "no file matches this pattern"
            raise input_error("file", message, "name a plant file, or write one with `cestea init`", Place(argument))
        content = read_plant_or_results(Path(file))
        if isinstance(content, Document):
            return entries_of(content, replace(request, scenarios=(*filter(None, [choice]), *request.scenarios)))
        chosen = [content.choose(choice)] if choice else range(len(content.names))
    except InputError as error:
        return [Entry(file, "+".join(filter(None, (choice, *request.scenarios))) or None, None, error.diagnostics)]
    entries = []
    for entry in (saved_entry(content, at) for at in chosen):
        try:
            entries += [entry] if entry.document is None else entries_of(entry.document, request)
        except InputError as error:
            entries.append(Entry(file, entry.scenario, None, error.diagnostics))
    return entries


def saved_entry(results: SavedResults, at: int) -> Entry:
    try:
        return Entry.of(results.document(at))
    except InputError as error:
        return Entry(str(results.path), results.names[at] or None, None, error.diagnostics, (results.path,))


def entries_of(document: Document, request: BatchRequest) -> list[Entry]:
    """Return each variant of a document, under the scenarios, overrides and methods that are asked for."""
    overrides = [parse_override(option) for option in request.overrides]
    if not has_variants(document):
        return _under_scenarios(document, request.scenarios, overrides, request)
    variants = Variants(document)
    names = [part for name in request.scenarios for part in split_names(document, name)]
    choice, scenarios = variants.choose(names, dict(document.options), Place(document.file))
    entries = []
    for options in variants.completions(choice):
        try:
            entries += _under_scenarios(variant_of(document, variants, options), scenarios, overrides, request)
        except InputError as error:
            entries.append(Entry(document.file, "+".join([*options.values(), *scenarios]), None, error.diagnostics))
    unknown = [name for name in scenarios if name not in scenario_names(document)]
    if unknown and all(entry.errors and entry.errors[0].code == "scenario" for entry in entries):
        raise variants.unknown(unknown[0], scenario_names(document), Place(document.file))
    return entries


def _under_scenarios(
    document: Document, scenarios: Sequence[str], overrides: list[Override], request: BatchRequest
) -> list[Entry]:
    others = [name for name in scenario_names(document) if name not in scenarios] if request.all_scenarios else []
    entries = _under_methods(derive(document, scenarios, overrides), request.methods)
    for name in others:
        try:
            entries += _under_methods(derive(document, [*scenarios, name], overrides), request.methods)
        except InputError as error:
            label = "+".join(filter(None, (document.scenario, *scenarios, name)))
            entries.append(Entry(document.file, label, None, error.diagnostics))
    return entries


def _under_methods(document: Document, methods: Sequence[str]) -> list[Entry]:
    return [Entry.of(_under_method(document, method)) for method in methods] or [Entry.of(document)]


def _under_method(document: Document, method: str) -> Document:
    """Switch to another method. `factors` and `expect` are dropped, as they were written for the plant's own."""
    change = parse_override(Text.at(f"method={method}", place_of(method)))
    if load_method(change.value).data == load_method(document.root.get("method")).data:
        return document
    root = document.root.without("factors", "expect", "method")
    if isinstance(items := root.get("equipment"), Block):
        root["equipment"] = items = items.without()
        items.update({key: item.without("factors") for key, item in items.items() if isinstance(item, Block)})
    return derive(replace(document, root=root), (), [change])


def run_file(
    file: str,
    request: BatchRequest,
    keep: list[CostedPlant] | None = None,
    jobs: int | None = 1,
    advance: Callable[[int], None] = lambda done: None,
) -> list[ResultData]:
    """Return the results of one file. If it has only one, its costed plant is appended to `keep`."""
    with recording() as opened:
        try:
            entries = read_entries(file, request)
            results = _results(entries, request, keep if len(entries) == 1 else None, jobs, advance)
            # These files belong to the plant even where its scenarios are not run.
            named = scenario_files(entries[0].document) if entries[0].document else ()
        except Exception as error:  # a bug that one plant triggers must not stop the batch
            crash = Diagnostic("internal", f"cestea failed on this file: {error!r}", "please report it", Place(file))
            results, named = [_failure(Entry(file, None), [crash], request)], ()
    read = tuple(dict.fromkeys(opened))
    return [replace(one, files=(*read, *one.files)) if one.errors or named else one for one in results]


def _results(
    entries: list[Entry],
    request: BatchRequest,
    keep: list[CostedPlant] | None,
    jobs: int | None,
    advance: Callable[[int], None],
) -> list[ResultData]:
    documents = [entry.document for entry in entries if entry.document is not None]
    if len(documents) < 2:
        found = [_result(document, request, keep) for document in documents]
    else:
        from cestea_cli.studies.families import cost_plants, jobs_for

        if request.totals_only and not request.methods:
            figures = cost_plants(documents, partial(_key_figures, request), jobs, advance)
            found = [_from_figures(document, one, request) for document, one in zip(documents, figures, strict=True)]
        else:
            found = []
            for result in in_parallel(
                partial(_result_at, documents, request), range(len(documents)), jobs_for(documents, jobs)
            ):
                found.append(result)
                advance(1)
    costed = iter(found)
    return [_failure(entry, entry.errors, request) if entry.document is None else next(costed) for entry in entries]


def _result_at(documents: list[Document], request: BatchRequest, at: int) -> ResultData:
    return _result(documents[at], request, None)


def _result(document: Document, request: BatchRequest, keep: list[CostedPlant] | None) -> ResultData:
    try:
        plant = build_plant(document, totals_only=request.totals_only and keep is None)
        _check_uncertainty(request, plant)
    except InputError as error:
        return _failure(Entry.of(document), error.diagnostics, request)
    if keep is not None:
        keep.append(plant)
    return summarize(plant, request.totals_only)


def _check_uncertainty(request: BatchRequest, plant: CostedPlant) -> None:
    if request.checks_uncertainty:
        from cestea_cli.studies.uncertainty.distributions import read_uncertainty

        read_uncertainty(plant)


def _key_figures(request: BatchRequest, plant: CostedPlant) -> tuple[dict[str, Line], tuple[str, str, str, int]]:
    _check_uncertainty(request, plant)
    lines = {line.name: line for line in plant.ledger.key_figures if line.place is None}
    return lines, (plant.name, plant.method.name, plant.basis.currency, plant.basis.year)


def _from_figures(
    document: Document, figures: "Figures[tuple[str, str, str, int]]", request: BatchRequest
) -> ResultData:
    if figures.facts is None:
        return _failure(Entry.of(document), figures.errors, request)
    result = ResultData(document.file, document.scenario, *figures.facts, lines=figures.spans, files=figures.files)
    return replace(result, expectations=figures.expectations, warnings=figures.warnings)


def _failure(entry: Entry, errors: Sequence[Diagnostic], request: BatchRequest) -> ResultData:
    method = load_method(entry.document.root.get("method")).name if request.methods and entry.document else None
    return ResultData(entry.file, entry.scenario, Path(entry.file).stem, method, errors=list(errors))


def run_batch(
    files: dict[str, bool], request: BatchRequest, jobs: int | None, advance: Callable[[int], None]
) -> list[ResultData]:
    """Return the results of the files. Many files share the processes, and otherwise the plants of each file do."""
    count = min(jobs or min(os.cpu_count() or 1, len(files) // _FILES_PER_JOB), len(files))
    by_file = {}
    work = partial(run_file, request=request, jobs=1 if count > 1 else jobs)
    for file, results in zip(files, in_parallel(work, list(files), count), strict=True):
        by_file[file] = results
        advance(1)
    parts = parts_among(
        {file: [part for result in results for part in result.files] for file, results in by_file.items()}
    )
    return [
        result
        for file, results in by_file.items()
        for result in results
        if not result.errors or files[file] or file not in parts
    ]


def parts_among(read_by: Mapping[str, Iterable[Path]]) -> set[str]:
    """Return the files that others read: a base, an option or a method. Such a file need not be a plant by itself."""
    names = {os.path.abspath(file): file for file in read_by}
    uses = {file: {names.get(os.path.abspath(part), file) for part in set(read)} for file, read in read_by.items()}
    return {part for file, parts in uses.items() for part in parts if part != file and file not in uses[part]}
