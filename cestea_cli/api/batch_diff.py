"""`diff_batch`: which plants of a folder or a saved batch moved, and why."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from os import PathLike, fspath
from pathlib import Path
from shutil import rmtree
from tempfile import mkdtemp
from typing import TYPE_CHECKING

from cestea_cli.api.base import Drawn, Shown, as_frame, columns_of
from cestea_cli.diagnostics import Diagnostic, input_error, located
from cestea_cli.interrupts import afterwards
from cestea_cli.studies.batch import BatchRequest
from cestea_cli.studies.batch_diff.moves import BatchDiffData, diff_portfolios
from cestea_cli.studies.batch_diff.portfolios import Portfolio, read_both, read_since
from cestea_cli.views.blocks import Page, View
from cestea_cli.views.findings import once_per_cause
from cestea_cli.views.pages.batch_diff import batch_diff_view

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame


@dataclass(repr=False)
class BatchDiff(BatchDiffData, Shown, Drawn):
    """`plants` has the `status` of each plant, the largest move first. `shared` has the changes in shared files."""

    def __repr__(self) -> str:
        changed = sum(move.status == "changed" for move in self.plants)
        return f"<BatchDiff: {changed:,} of {len(self.plants):,} plants changed>"

    @property
    def errors(self) -> list[Diagnostic]:
        return once_per_cause([(move.name, None, move.errors) for move in self.plants], names_all=True)

    @property
    def warnings(self) -> list[Diagnostic]:
        """The warnings of the plants that changed or are new."""
        return once_per_cause([(move.name, None, move.warnings) for move in self.plants], names_all=True)

    def view(self) -> View:
        return batch_diff_view(self)

    def to_frame(self) -> "DataFrame":
        """Return one row for each plant."""
        return as_frame(columns_of(self.view().rows()))

    def _page(self) -> Page:
        return self.view().page()

    def _draw(self) -> "Figure":
        from cestea_cli.views.charts.batch_diff import moves_chart

        return moves_chart(self)


@contextmanager
def opened_sides(
    before: str, after: str | None, since: str | None, request: BatchRequest
) -> Iterator[tuple[Portfolio, Portfolio]]:
    """Read both sides. The files of a revision exist until the block ends."""
    if (after is None) == (since is None):
        raise input_error(
            "usage", "a diff takes two sides, or one path and a git revision", "write BEFORE AFTER, or PATH --since REV"
        )
    if after is not None:
        yield read_both(before, after, request)
        return
    assert since is not None
    scratch = Path(mkdtemp(prefix="cestea-"))
    with afterwards(partial(rmtree, scratch, ignore_errors=True)):
        yield read_since(before, since, request, scratch)


@located(None)
def diff_batch(
    before: str | PathLike[str],
    after: str | PathLike[str] | None = None,
    *,
    since: str | None = None,
    line: str | None = None,
    all_scenarios: bool = False,
    jobs: int | None = None,
) -> BatchDiff:
    """Compare two folders or saved batches plant by plant, or one path with its state at the git revision `since`."""
    request = BatchRequest(all_scenarios=all_scenarios)
    with opened_sides(fspath(before), None if after is None else fspath(after), since, request) as sides:
        return BatchDiff(**vars(diff_portfolios(*sides, line, jobs=jobs)))
