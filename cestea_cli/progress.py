"""A status line for a step that takes long and cannot be divided, such as one run of a solver."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_SHOWING_PROCESS: ContextVar[int | None] = ContextVar("showing_process", default=None)


def show_status() -> None:
    """Let this process show status lines. The command line calls this; a script and a worker process stay silent."""
    _SHOWING_PROCESS.set(os.getpid())


@contextmanager
def status(text: str, is_long: bool = True) -> Iterator[None]:
    """Show a text on standard error while the block runs, if that is a terminal."""
    stream = sys.__stderr__
    if not is_long or _SHOWING_PROCESS.get() != os.getpid() or stream is None or not stream.isatty():
        yield
        return
    text = f"{text} ... "
    print(text, end="", file=stream, flush=True)
    try:
        yield
    finally:
        print("\b" * len(text), " " * len(text), "\b" * len(text), sep="", end="", file=stream, flush=True)
