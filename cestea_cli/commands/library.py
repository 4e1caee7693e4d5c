"""`cestea library`."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, tell
from cestea_cli.diagnostics import input_error

if TYPE_CHECKING:
    from cestea_cli.plant.library.entries import Entry
    from cestea_cli.studies.catalogue.comparison import Setting

_VERBS = ("search", "show", "list")


class PlotAxis(StrEnum):
    SIZE = "size"
    YEAR = "year"


def _flag(name: str, metavar: str, about: str) -> object:
    return typer.Option(name, parser=options.named(name), metavar=metavar, help=about)


def library(
    words: Annotated[
        list[str] | None, typer.Argument(metavar="[search|show] WORD...", help="Words to look for, or an entry's id.")
    ] = None,
    scale: Annotated[str | None, _flag("--scale", "SIZE", "The size to compare a technology's sources at.")] = None,
    year: Annotated[str | None, _flag("--year", "YEAR", "The technology year. Default: 2025.")] = None,
    currency: Annotated[str | None, _flag("--currency", "CODE", "The currency to compare in. Default: EUR.")] = None,
    cost_year: Annotated[
        str | None, _flag("--cost-year", "YEAR", "The cost year to compare in. Default: 2023.")
    ] = None,
    against: Annotated[
        PlotAxis | None,
        typer.Option("--against", case_sensitive=False, help="What --plot draws cost against. Default: both."),
    ] = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Browse and search the technologies, correlations, costs, prices and methods.

    \b
    Examples:
      cestea library
      cestea library heat exchanger
      cestea library show boehm20_pem
      cestea library show pem_electrolyzer --scale "20 MW" --year 2030 --plot pem.svg
    """
    from cestea_cli.studies.catalogue.comparison import Setting
    from cestea_cli.studies.catalogue.index import look_up
    from cestea_cli.views.pages.library import listing

    destination, words = Destination(form, output, plot), [word for word in words or () if word.strip()]
    verb = words[0] if words and words[0] in _VERBS else ""
    matches, shown = look_up(words[bool(verb) :], verb)
    given = {"scale": scale, "technology_year": year, "currency": currency, "cost_year": cost_year}
    setting = Setting(**{key: value for key, value in given.items() if value is not None})
    if against and not plot:
        raise input_error("usage", "--against only applies to --plot", "add --plot FILE")
    is_compared = bool(plot) or any(value is not None for value in given.values())
    lists_data = (verb in ("search", "list") or len(matches) > 1) and not (is_compared or destination.is_for_people)
    if shown is not None and shown.kind == "technology" and not lists_data:
        _show_technology(shown, setting, against, destination)
        return
    if is_compared:
        _draw_entry(shown, setting, destination, is_plain=not (scale or year or against == PlotAxis.YEAR))
    page = listing.overview_page if words in ([], ["show"], ["search"]) else listing.list_page
    destination.show(
        listing.entries_view(matches, lambda: page(matches) if shown is None else listing.entry_page(shown))
    )


def _show_technology(entry: "Entry", setting: "Setting", against: PlotAxis | None, destination: Destination) -> None:
    from cestea_cli.plant.library.technologies import find_technology
    from cestea_cli.studies.catalogue.comparison import Comparison
    from cestea_cli.views.pages.library.technology import technology_view

    technology = find_technology(entry.id)
    assert technology is not None
    comparison = Comparison(technology, setting)
    if not comparison.costs.size:
        raise input_error("range", "there is nothing to compare at a size of zero", "give a larger --scale")
    destination.show(technology_view(comparison))
    tell(comparison.warnings)
    if destination.plot:
        from cestea_cli.views.charts.library import technology_chart

        destination.draw(lambda: technology_chart(comparison, against))


def _draw_entry(entry: "Entry | None", setting: "Setting", destination: Destination, is_plain: bool) -> None:
    if entry is None or not entry.scope or not destination.plot or not is_plain:
        message = "only a technology is compared by size and year; any other cost can be drawn against its size"
        raise input_error("usage", message, "name one, as in `cestea library show pem_electrolyzer`")
    from cestea_cli.studies.catalogue.comparison import cost_curve
    from cestea_cli.views.charts.library import curve_chart

    curve = cost_curve(entry, setting)
    destination.draw(lambda: curve_chart(curve))
