"""Where a command's results, figure, warnings and progress go."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING

from cestea_cli.commands.options import Form
from cestea_cli.diagnostics import Diagnostic, Place, input_error
from cestea_cli.files import check_target, replacing
from cestea_cli.interrupts import afterwards
from cestea_cli.views.blocks import View
from cestea_cli.views.findings import write_diagnostics
from cestea_cli.views.formats.writing import write_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from rich.progress import Progress

_FORM_BY_ENDING = {".json": Form.JSON, ".csv": Form.CSV, ".md": Form.MARKDOWN, ".tex": Form.LATEX}
_TEXT_ENDINGS = ("", ".txt", ".text", ".log", ".out")
_FIGURES = (".svg", ".png", ".pdf")
_DELAY_SECONDS, _REDRAW_SECONDS = 0.3, 0.1


class Destination:
    """Checks every target before the work starts, and again against the inputs once they are known."""

    def __init__(
        self, form: Form | None, output: Path | None, plot: Path | None = None, extra: Path | None = None
    ) -> None:
        self.output, self.plot = None if str(output) == "-" else output, plot
        ending = output.suffix.lower() if output else ""
        self.form = form or _FORM_BY_ENDING.get(ending, Form.TABLE)
        self._has_unknown_ending = form is None and ending not in (*_FORM_BY_ENDING, *_TEXT_ENDINGS)
        self.targets = [target for target in (self.output, plot, extra) if target is not None]
        if plot is not None and plot.suffix.lower() not in _FIGURES:
            raise input_error("usage", "a figure is .svg, .png or .pdf", "change the file's ending", Place(str(plot)))
        if ending in (".xlsx", ".html", *_FIGURES):
            fix = "use `cestea report` for a workbook or page, and --plot for a figure"
            raise input_error("usage", "--output writes a table, JSON, CSV, Markdown or LaTeX", fix, Place(str(output)))
        if len(set(map(os.path.abspath, self.targets))) < len(self.targets):
            raise input_error("usage", "two outputs name the same file", "give each its own")
        for target in self.targets:
            if target.suffix.lower() in (".yaml", ".yml"):
                raise input_error(
                    "output",
                    "a result is never written over a YAML file, which may be an input",
                    "choose another name",
                    Place(str(target)),
                )
        self.protect(())

    @property
    def is_for_people(self) -> bool:
        return self.form in (Form.TABLE, Form.MARKDOWN, Form.LATEX)

    def protect(self, inputs: Iterable[Path]) -> None:
        files = set(inputs)
        for target in self.targets:
            check_target(target, files)

    def show(self, view: View) -> None:
        with text_output(self.output) as stream:
            write_view(view, self.form, stream)
        if self._has_unknown_ending:
            message = "this extension is unknown, so the file holds a plain-text table"
            fix = f"use {', '.join(_FORM_BY_ENDING)} or .txt, or add --format"
            tell([Diagnostic("output", message, fix, Place(str(self.output)), severity="note")])

    def draw(self, figure: Callable[[], "Figure"]) -> None:
        if self.plot is not None:
            from cestea_cli.views.charts.style import save_file

            save_file(figure, self.plot)


@contextmanager
def text_output(target: Path | None) -> Iterator[IO[str]]:
    if target is None:
        yield sys.stdout
        return
    with replacing(target) as scratch, scratch.open("w", encoding="utf-8", errors="replace", newline="") as stream:
        yield stream


def tell(diagnostics: Iterable[Diagnostic]) -> None:
    sys.stdout.flush()
    write_diagnostics(diagnostics, sys.stderr)


def warn(messages: Iterable[str]) -> None:
    tell(Diagnostic("study", message, severity="warning") for message in messages)


@contextmanager
def progress(what: str, total: int | None, is_long: bool = True) -> Iterator[Callable[[int], None]]:
    """Show a progress bar on standard error, if that is a terminal and the work is slow."""
    if not is_long or not sys.stderr.isatty():
        yield lambda done: None
        return
    bar = _Bar(what, total)
    with afterwards(bar.close):
        yield bar.advance


class _Bar:
    """A progress bar without a thread of its own, since a batch forks while the bar is shown."""

    def __init__(self, what: str, total: int | None) -> None:
        self._what, self._total, self._done = what, total, 0
        self._next_drawing = time.monotonic() + _DELAY_SECONDS
        self._shown: Progress | None = None

    def advance(self, done: int) -> None:
        self._done += done
        if self._total is not None and self._done >= self._total:
            self.close()
        elif time.monotonic() >= self._next_drawing:
            self._shown = self._shown or self._open()
            self._shown.update(self._shown.task_ids[0], completed=self._done, refresh=True)
            self._next_drawing = time.monotonic() + _REDRAW_SECONDS

    def close(self) -> None:
        if self._shown is not None:
            self._shown.stop()
        self._shown = None

    def _open(self) -> "Progress":
        from rich.console import Console
        from rich.progress import Progress

        self._shown = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False, auto_refresh=False)
        self._shown.add_task(self._what, total=self._total)
        self._shown.start()
        return self._shown
