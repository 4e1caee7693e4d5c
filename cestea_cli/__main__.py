"""The `cestea` program."""

import gc
import os
import sys

from cestea_cli.interrupts import exit_when_interrupted


def main() -> None:
    exit_when_interrupted()
    # A ledger is many small objects that live to the end; looking for garbage among them is wasted time.
    gc.set_threshold(50_000, 50, 100)
    # No matrix here is large enough to repay starting a pool of threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    # Imported late, so that Ctrl-C is handled while the libraries load.
    from cestea_cli.commands.app import run_command
    from cestea_cli.progress import show_status

    show_status()
    status = run_command(sys.argv[1:])
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    main()
