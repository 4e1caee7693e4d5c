"""Reading long tables: ten times the rows may take twelve times the time and memory. See docs/performance.md."""

import csv
import gc
import multiprocessing
import random
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import xlsxwriter
from timing import print_row

from cestea_cli.plant.importing.draft import draft_plant
from cestea_cli.plant.importing.listing import Choice
from cestea_cli.plant.reading.document import load_document

SIZES = (2_000, 20_000)
MOST_GROWTH = 12


def equipment(size: int) -> Iterator[list[object]]:
    """A title, columns that are not read, dots in the names, and a subtotal after every hundred items."""
    draw = random.Random(1)
    yield ["Equipment"]
    yield ["Name", "Equipment Cost [USD]", "Installed Cost [USD]", "Weight [lb]", "Remark"]
    for area in range(size // 100):
        costs = [draw.randrange(1_000, 900_000) for _ in range(100)]
        yield from ([f"P-{area}.{at}", cost, 3 * cost, cost / 50, "as quoted"] for at, cost in enumerate(costs))
        yield [f"Subtotal area {area}", sum(costs)]


def streams(size: int) -> Iterator[list[object]]:
    """In columns, in blocks of fifty."""
    for start in range(0, size, 50):
        yield ["", "Unit", *(f"S{at}" for at in range(start, start + 50))]
        for label, unit in (("Temperature", "C"), ("Pressure", "kPa"), ("Mass Flow", "kg/s")):
            yield [label, unit, *(at / 7 for at in range(start, start + 50))]


def saved(rows: Iterator[list[object]], path: Path) -> Path:
    if path.suffix == ".csv":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
        return path
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(rows):
            sheet.write_row(at, 0, row)
    return path


def reading(table: Path, block: str, columns: str) -> Callable[[], object]:
    plant = table.with_suffix(".yaml")
    plant.write_text(f"{block}: {{from: {{file: {table.name}, columns: {{{columns}}}, ignore_others: true}}}}", "utf-8")
    return partial(load_document, plant)


def processor_time(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    return tracemalloc.get_traced_memory()[1] / 1e6


def measured(work: Callable[[], object]) -> tuple[float, float]:
    """The best time of three, and the memory. Each runs in a new process, in which no cache knows the table."""
    figures = []
    for measure in (processor_time, processor_time, processor_time, peak_megabytes):
        with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
            figures.append(pool.submit(measure, work).result())
    return min(figures[:-1]), figures[-1]


def cases(folder: Path, size: int) -> Iterator[tuple[str, Callable[[], object]]]:
    costs = "Name: id, Equipment Cost: cost"
    yield "Equipment, CSV", reading(saved(equipment(size), folder / "a.csv"), "equipment", costs)
    yield "Equipment, xlsx", reading(saved(equipment(size), folder / "b.xlsx"), "equipment", costs)
    yield "Streams in columns, xlsx", reading(saved(streams(size), folder / "c.xlsx"), "streams", "Mass Flow: rate")
    yield "The guesses of `init --from`, CSV", partial(draft_plant, folder / "a.csv", Choice(), folder)


def main() -> None:
    gc.set_threshold(50_000, 50, 100)  # as the command does
    with tempfile.TemporaryDirectory() as name:
        for _, work in cases(Path(name), 100):
            work()  # imports what it needs
        small, large = ({label: measured(work) for label, work in cases(Path(name), size)} for size in SIZES)
    print_row(["Read", *(f"{size:,} entries" for size in SIZES), "Growth of time; memory"])
    print_row(["---"] * 4)
    growths = {label: [b / a for a, b in zip(small[label], large[label], strict=True)] for label in small}
    for label, growth in growths.items():
        figures = (f"{seconds:.2f} s, {peak:.0f} MB" for seconds, peak in (small[label], large[label]))
        print_row([label, *figures, "; ".join(f"{factor:.1f} ×" for factor in growth)])
    if max(map(max, growths.values())) > MOST_GROWTH:
        sys.exit(f"something grows more than {MOST_GROWTH} times")


if __name__ == "__main__":
    main()
