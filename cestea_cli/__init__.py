"""Techno-economic analysis of Power-to-X and Biomass-to-X plants. docs/python.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cestea_cli.version import __version__

if TYPE_CHECKING:
    from cestea_cli.api.cash_flows import CashFlow, cashflow
    from cestea_cli.api.diffs import Diff, diff
    from cestea_cli.api.dispatches import Dispatch, dispatch
    from cestea_cli.api.explanations import Explanation, explain
    from cestea_cli.api.optima import Optimum, optimize
    from cestea_cli.api.plants import Plant, from_dict, load, loads, override
    from cestea_cli.api.reports import Report, report
    from cestea_cli.api.results import Result, evaluate
    from cestea_cli.api.screenings import Screening, screen
    from cestea_cli.api.sensitivities import Sensitivity, SobolIndices, sensitivity, sobol
    from cestea_cli.api.simulations import Simulation, montecarlo
    from cestea_cli.api.solutions import Solution, solve
    from cestea_cli.api.spans import Span
    from cestea_cli.api.sweeps import Sweep, sweep
    from cestea_cli.diagnostics import Diagnostic, InputError

__all__ = [
    "CashFlow",
    "Diagnostic",
    "Diff",
    "Dispatch",
    "Explanation",
    "InputError",
    "Optimum",
    "Plant",
    "Report",
    "Result",
    "Screening",
    "Sensitivity",
    "Simulation",
    "SobolIndices",
    "Solution",
    "Span",
    "Sweep",
    "__version__",
    "cashflow",
    "diff",
    "dispatch",
    "evaluate",
    "explain",
    "from_dict",
    "load",
    "loads",
    "montecarlo",
    "optimize",
    "override",
    "report",
    "screen",
    "sensitivity",
    "sobol",
    "solve",
    "sweep",
]

_NAMES_BY_MODULE = {
    "api.cash_flows": ("CashFlow", "cashflow"),
    "api.diffs": ("Diff", "diff"),
    "api.dispatches": ("Dispatch", "dispatch"),
    "api.explanations": ("Explanation", "explain"),
    "api.optima": ("Optimum", "optimize"),
    "api.plants": ("Plant", "from_dict", "load", "loads", "override"),
    "api.reports": ("Report", "report"),
    "api.results": ("Result", "evaluate"),
    "api.screenings": ("Screening", "screen"),
    "api.sensitivities": ("Sensitivity", "SobolIndices", "sensitivity", "sobol"),
    "api.simulations": ("Simulation", "montecarlo"),
    "api.solutions": ("Solution", "solve"),
    "api.spans": ("Span",),
    "api.sweeps": ("Sweep", "sweep"),
    "diagnostics": ("Diagnostic", "InputError"),
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `cestea --help` loads no NumPy.
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"cestea_cli.{module}"), name)
    hint = "; evaluate costs a plant, and raises InputError if it is not valid" * (name in ("run", "validate"))
    raise AttributeError(f"cestea has no attribute '{name}'{hint}")


def __dir__() -> list[str]:
    return list(__all__)
