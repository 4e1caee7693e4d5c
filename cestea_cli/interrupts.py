"""Ending the program at once on Ctrl-C, and leaving nothing behind."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

INTERRUPTED = 130

_pending: list[Callable[[], object]] = []


@contextmanager
def afterwards(clean_up: Callable[[], object]) -> Iterator[None]:
    """Call `clean_up` when the block ends, or when the program is interrupted inside it. It may be called twice."""
    _pending.append(clean_up)
    try:
        yield
    finally:
        try:
            clean_up()
        finally:
            _pending.remove(clean_up)


def exit_when_interrupted() -> None:
    """Install a signal handler. KeyboardInterrupt is not enough, since an import may print or swallow it."""
    program = os.getpid()

    def leave(*_: object) -> None:
        # A forked worker inherits this handler, but not the duty to clean up.
        for clean_up in reversed(_pending) if os.getpid() == program else ():
            with suppress(Exception):
                clean_up()
        os._exit(INTERRUPTED)

    for request in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(request) != signal.SIG_IGN:
            signal.signal(request, leave)
