"""`cestea cashflow`."""

from cestea_cli.commands import options
from cestea_cli.commands.output import Destination


def cashflow(
    plant: options.PlantFile,
    overrides: options.Overrides = None,
    scenarios: options.Scenarios = None,
    form: options.Format = None,
    output: options.Output = None,
    plot: options.Plot = None,
) -> None:
    """Show the yearly cash flow, with NPV, IRR, ROI, payback, and the minimum selling price in its parts.

    \b
    Examples:
      cestea cashflow plant.yaml --scenario financed
      cestea cashflow plant.yaml --scenario financed --set finance.conventions=h2a
      cestea cashflow plant.yaml --set "finance.tax_rate=30 %" --set "product.price=2400 EUR/t"
    """
    from cestea_cli.api import cashflow as cash_flows
    from cestea_cli.commands.plants import present, read_plant

    destination = Destination(form, output, plot)
    present(cash_flows.cashflow(read_plant(plant, scenarios, overrides)), destination)
