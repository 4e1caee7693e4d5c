"""Spreading work over several processes, which end as soon as the program does."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from cestea_cli.interrupts import afterwards

Task = TypeVar("Task")
Answer = TypeVar("Answer")

CAN_FORK = sys.platform == "linux"
"""A forked worker inherits its work. Elsewhere the work is pickled, so it cannot be a closure."""

_work: Callable[[Any], Any]


def spare_cores() -> int:
    """Return the number of cores that this process may use. A worker uses only one."""
    import multiprocessing

    if multiprocessing.parent_process() is not None:
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_parallel(
    work: Callable[[Task], Answer], tasks: Sequence[Task], jobs: int, most_at_once: int = 10
) -> Iterator[Answer]:
    """Yield the answers in the order of the tasks. With one job, the work is done in this process."""
    if jobs < 2:
        yield from (_tidily(work, task) for task in tasks)
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    others = set(multiprocessing.active_children())

    def end_workers() -> None:
        for worker in set(multiprocessing.active_children()) - others:
            worker.kill()

    jobs = min(jobs, 61)  # the most that Windows can wait for
    context = multiprocessing.get_context("fork" if CAN_FORK else "spawn")
    with ProcessPoolExecutor(jobs, context, _start, (work,)) as pool, afterwards(end_workers):
        size = max(1, min(most_at_once, len(tasks) // (4 * jobs)))
        chunks = [pool.submit(_do, tasks[start : start + size]) for start in range(0, len(tasks), size)]
        for chunk in chunks:
            yield from chunk.result()
        pool.shutdown()


def _start(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    # Ctrl-C reaches every process of the terminal, and only the main one should handle it.
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _do(tasks: Sequence[Any]) -> list[Any]:
    return [_tidily(_work, task) for task in tasks]


def _tidily(work: Callable[[Task], Answer], task: Task) -> Answer:
    """Do one task, and free its reference cycles while they are still in the processor's cache.

    Left to pile up, those of a batch take four times as long to collect, which is a quarter of its time.
    """
    answer = work(task)
    gc.collect(0)
    return answer
