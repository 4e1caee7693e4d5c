"""Spreading work over several processes, which end as soon as the program does."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from cestea_cli.interrupts import afterwards

Task = TypeVar("Task")
Answer = TypeVar("Answer")

CAN_FORK = sys.platform == "linux"
"""A forked worker inherits its work. Elsewhere the work is pickled, so it cannot be a closure."""

_work: Callable[[Any], Any]


def spare_cores() -> int:
    """The cores that this process may use. A worker has only its own."""
    if multiprocessing.parent_process() is not None:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(work: Callable[[Task], Answer], tasks: Sequence[Task], jobs: int) -> Iterator[Answer]:
    """The answers, in the order of the tasks."""
    others = set(multiprocessing.active_children())

    def end_workers() -> None:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()

    context = multiprocessing.get_context("fork" if CAN_FORK else "spawn")
    with ProcessPoolExecutor(jobs, context, _start, (work,)) as pool, afterwards(end_workers):
        size = max(1, min(10, len(tasks) // (4 * jobs)))
        shares = [pool.submit(_do, tasks[start : start + size]) for start in range(0, len(tasks), size)]
        for share in shares:
            yield from share.result()
        pool.shutdown()


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    # Ctrl-C reaches every process of the terminal, and is the program's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _do(tasks: Sequence[Any]) -> list[Any]:
    return [_work(task) for task in tasks]
