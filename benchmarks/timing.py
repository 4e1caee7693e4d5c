"""Timing on a machine whose speed wanders: rivals take turns, and each one's best time counts."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).parent
PLANT = HERE / "plant.yaml"
CESTEA = (sys.executable, "-m", "cestea_cli")


class Usage(NamedTuple):
    cpu_seconds: float
    megabytes: float


def program(name: str) -> str:
    return str(Path(sys.executable).with_name(name))


def process(*command: object, folder: Path | None = None) -> Callable[[], Usage]:
    """A function that runs the command, and returns its processor time and peak memory."""

    def run() -> Usage:
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(list(map(str, command)), stdout=quiet, stderr=quiet, cwd=folder)
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"failed with status {child.returncode}: {' '.join(map(str, command))}")
        peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return Usage(usage.ru_utime + usage.ru_stime, peak_bytes / 1e6)

    return run


def best_times(*rivals: Callable[[], object], rounds: int) -> list[float]:
    """A first round, which compiles any bytecode, is not counted."""
    times = [[] for _ in rivals]
    for _ in range(rounds + 1):
        for own, work in zip(times, rivals, strict=True):
            start = time.perf_counter()
            work()
            own.append(time.perf_counter() - start)
    return [min(own[1:]) for own in times]


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_table(headers: list[str], rows: list[list[str]]) -> None:
    for row in (headers, ["---"] * len(headers), *rows):
        print_row(row)
