"""The figure of a batch diff."""

from matplotlib.figure import Figure

from cestea_cli.studies.batch_diff.moves import BatchDiffData
from cestea_cli.views.charts import style
from cestea_cli.views.pages.diff import relative_change

_BARS_SHOWN = 40


def moves_chart(diff: BatchDiffData) -> Figure:
    """Draw the relative move of each changed plant."""
    changed = [
        (move.name, move.headline.relative) for move in diff.plants if move.headline and 0 < move.size < float("inf")
    ]
    names = [name for name, _ in changed[:_BARS_SHOWN]]
    figure, axes = style.row_chart(f"{diff.before} → {diff.after}", names, style.with_unit("Change", "%"))
    for row, (_, relative) in enumerate(changed[:_BARS_SHOWN]):
        axes.barh(row, 100 * relative, 0.66, color=style.VERMILION if relative > 0 else style.BLUE)
        style.label_row(axes, row, max(100 * relative, 0), relative_change(relative))
    axes.axvline(0, color="black", linewidth=0.7)
    axes.use_sticky_edges = False
    axes.margins(x=0.15)
    return figure
