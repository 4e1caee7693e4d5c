"""The status line of a long step."""

import io
import sys
from contextvars import Context

from cestea_cli import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


def test_a_status_shows_while_its_step_runs_and_only_on_the_command_line(monkeypatch):
    def written(is_command_line):
        monkeypatch.setattr(sys, "__stderr__", terminal := Terminal())
        if is_command_line:
            progress.show_status()
        with progress.status("solving"):
            during = terminal.getvalue()
        return during, terminal.getvalue().removeprefix(during)

    assert Context().run(written, True) == ("solving ... ", "\b" * 12 + " " * 12 + "\b" * 12)
    assert Context().run(written, False) == ("", "")
