"""Writing a view in the format that was asked for."""

from typing import IO

from cestea_cli.views.blocks import View
from cestea_cli.views.formats.csv import write_rows
from cestea_cli.views.formats.json import write_json

FORMAT_VERSION = 1


def write_view(view: View, form: str, stream: IO[str]) -> None:
    if form == "json":
        write_json({"format": FORMAT_VERSION, **view.data()}, stream)
    elif form == "csv":
        write_rows(view.rows(), stream)
    elif form == "markdown":
        from cestea_cli.views.formats.markdown import as_markdown

        stream.write(as_markdown(view.page()))
    elif form == "latex":
        from cestea_cli.views.formats.latex import as_latex

        stream.write(as_latex(view.page()))
    else:
        from cestea_cli.views.formats.terminal import write_page

        write_page(view.page(), stream)
