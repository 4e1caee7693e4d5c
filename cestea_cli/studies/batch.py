"""Running many plants, scenarios and methods. A bad one does not stop the rest."""

import glob
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from cestea_cli.costing.build import build_plant
from cestea_cli.costing.costed_plant import CostedPlant
from cestea_cli.diagnostics import Diagnostic, InputError, Place, input_error
from cestea_cli.files import recording
from cestea_cli.plant.library.methods import load_method
from cestea_cli.plant.reading.document import Document, load_document
from cestea_cli.plant.reading.nodes import Text, place_of
from cestea_cli.plant.reading.overrides import derive, parse_override, scenario_names, split_scenario
from cestea_cli.studies.result import ResultData, summarize
from cestea_cli.workers import in_parallel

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


def variants(document: Document, request: BatchRequest) -> Iterator[Document]:
    overrides = [parse_override(option) for option in request.overrides]
    others = [name for name in scenario_names(document) if request.all_scenarios and name not in request.scenarios]
    for extra in [(), *((name,) for name in others)]:
        derived = derive(document, (*request.scenarios, *extra), overrides)
        yield from (_under_method(derived, method) for method in request.methods)
        if not request.methods:
            yield derived


def _under_method(document: Document, method: str) -> Document:
    """Switch to another method. `factors` and `expect` are dropped, as they were written for the plant's own."""
    change = parse_override(Text.at(f"method={method}", place_of(method)))
    if load_method(change.value).data == load_method(document.root.get("method")).data:
        return document
    return derive(replace(document, root=document.root.without("factors", "expect", "method")), (), [change])


def run_file(file: str, request: BatchRequest, keep: list[CostedPlant] | None = None) -> list[ResultData]:
    """Return the results of one file, and append the costed plants to `keep`."""
    with recording() as opened:
        results = _run_variants(file, request, keep)
    return [replace(result, files=tuple(opened)) if result.errors else result for result in results]


def _run_variants(file: str, request: BatchRequest, keep: list[CostedPlant] | None) -> list[ResultData]:
    def failure(errors: Sequence[Diagnostic], scenario: str | None, method: str | None = None) -> ResultData:
        return ResultData(file, scenario, Path(file).stem, method, errors=list(errors))

    results = []
    try:
        path, scenario = split_scenario(file)
        request = replace(request, scenarios=(*filter(None, [scenario]), *request.scenarios))
        if not os.path.isfile(file) and (os.path.isdir(file) or glob.has_magic(file)):
            message = "this folder holds no YAML file" if os.path.isdir(file) else "no file matches this pattern"
            raise input_error("file", message, "name a plant file, or write one with `cestea init`", Place(file))
        for document in variants(load_document(Path(path)), request):
            try:
                plant = build_plant(document, totals_only=request.totals_only and keep is None)
                if request.checks_uncertainty:
                    from cestea_cli.studies.uncertainty.distributions import read_uncertainty

                    read_uncertainty(plant)
            except InputError as error:
                method = load_method(document.root.get("method")).name if request.methods else None
                results.append(failure(error.diagnostics, document.scenario, method))
                continue
            results.append(summarize(plant, request.totals_only))
            if keep is not None:
                keep.append(plant)
    except InputError as error:
        results.append(failure(error.diagnostics, "+".join(request.scenarios) or None))
    except Exception as error:  # a bug that one plant triggers must not stop the batch
        crash = Diagnostic("internal", f"cestea failed on this file: {error!r}", "please report it", Place(file))
        results.append(failure([crash], None))
    return results


def run_batch(
    files: dict[str, bool], request: BatchRequest, jobs: int | None, advance: Callable[[int], None]
) -> list[ResultData]:
    jobs = min(jobs or min(os.cpu_count() or 1, len(files) // _FILES_PER_JOB), len(files), 61)
    results = []
    for found in in_parallel(partial(run_file, request=request), list(files), jobs):
        results += found
        advance(1)
    # A folder also holds files that are only parts of its plants: a base to extend, or a method.
    parts = {os.path.abspath(part) for result in results if not result.errors for part in result.files[1:]}
    return [
        result
        for result in results
        if not result.errors or files.get(result.file, True) or os.path.abspath(result.file) not in parts
    ]
