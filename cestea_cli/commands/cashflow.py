"""`cestea cashflow`."""

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination, tell
from cestea_cli.diagnostics import Place, refuse


def cashflow(
    plant: options.PlantFile,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Show the yearly cash flow, with NPV, IRR, ROI, payback and the minimum selling price.

    \b
    Examples:
      cestea cashflow plant.yaml --scenario financed
      cestea cashflow plant.yaml --set "finance.tax_rate=30 %" --set "product.price=2400 EUR/t"
    """
    from cestea_cli.commands.plants import open_plant
    from cestea_cli.views.pages.cashflow import cash_flow_view

    destination = Destination(form, output, plot)
    costed = open_plant(plant, scenarios, overrides, destination)
    if (schedule := costed.schedule) is None:
        fix = "add what is missing; the block can be as short as finance: {discount_rate: 8 %, tax_rate: 25 %}"
        raise refuse(
            "missing", "a cash flow needs equipment, a product and a finance block", fix, Place(costed.document.file)
        )
    destination.show(cash_flow_view(costed, schedule))
    if plot is not None:
        from cestea_cli.views.charts.costs import cash_flow_chart

        destination.draw(lambda: cash_flow_chart(costed, schedule))
    tell(costed.findings("warning"))
