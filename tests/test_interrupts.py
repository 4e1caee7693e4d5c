"""Ctrl-C, sent as a terminal sends it: to every process of the program."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from helpers import ROOT, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="sends POSIX signals to forked workers")

# Runs the program after a few lines that make it stop at a known place, where it writes the file `ready`.
PRELUDE = """
import pathlib, sys, time
def wait():
    pathlib.Path("ready").touch()
    time.sleep(600)
"""
WHILE_IMPORTING = """
class Finder:
    def find_spec(self, name, *_):
        if name == "typer":
            try:
                wait()
            except BaseException as error:  # as compiled modules do
                raise ImportError(name) from error
sys.meta_path.insert(0, Finder())
"""
WHILE_COSTING = """
from cestea_cli.studies import batch
batch.run_file = lambda *_, **__: wait()
"""


def as_in_the_foreground():
    """A shell starts a background job with SIGINT ignored or blocked, and a child process inherits that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {signal.SIGINT})


def interrupted(setting, *arguments):
    script = f"{PRELUDE}{setting}from cestea_cli.__main__ import main\nmain()"
    with subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=as_in_the_foreground,
    ) as running:
        while running.poll() is None and not Path("ready").exists():
            time.sleep(0.01)
        os.killpg(running.pid, signal.SIGINT)
        try:
            # Standard error ends only when the workers, which share it, have ended too.
            errors = running.communicate(timeout=30)[1]
        except subprocess.TimeoutExpired:
            os.killpg(running.pid, signal.SIGKILL)
            raise
    return running.returncode, errors


@pytest.mark.parametrize("inherited", [signal.default_int_handler, signal.SIG_IGN], ids=["foreground", "background"])
def test_during_start_up(inherited):
    before = signal.signal(signal.SIGINT, inherited)
    try:
        assert interrupted(WHILE_IMPORTING, "run", "plant.yaml") == (130, b"")
    finally:
        signal.signal(signal.SIGINT, before)


def test_workers_end_with_the_program():
    files = [write("", f"plant_{at}.yaml").name for at in range(8)]
    assert interrupted(WHILE_COSTING, "run", *files, "--jobs", "2", "--output", "out.json") == (130, b"")
    assert sorted(os.listdir()) == [*files, "ready"]
