"""Techno-economic analysis of Power-to-X and Biomass-to-X plants. docs/python.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cestea_cli.version import __version__

if TYPE_CHECKING:
    from cestea_cli.api.batch_diff import BatchDiff, diff_batch
    from cestea_cli.api.cashflow import CashFlow, cashflow
    from cestea_cli.api.cite import Citations, cite
    from cestea_cli.api.compare import Comparison, compare
    from cestea_cli.api.diff import Diff, diff
    from cestea_cli.api.dispatch import Dispatch, dispatch
    from cestea_cli.api.explain import Explanation, explain
    from cestea_cli.api.montecarlo import Simulation, montecarlo
    from cestea_cli.api.optimize import Optimum, optimize
    from cestea_cli.api.plants import Plant, from_dict, load, loads, override
    from cestea_cli.api.report import Report, report
    from cestea_cli.api.run import Result, evaluate
    from cestea_cli.api.screen import Screening, screen
    from cestea_cli.api.sensitivity import Sensitivity, SobolIndices, sensitivity, sobol
    from cestea_cli.api.solve import Solution, solve
    from cestea_cli.api.sweep import Sweep, sweep
    from cestea_cli.api.values import Span
    from cestea_cli.diagnostics import Diagnostic, InputError

__all__ = [
    "BatchDiff",
    "CashFlow",
    "Citations",
    "Comparison",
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
    "cite",
    "compare",
    "diff",
    "diff_batch",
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
    "api.batch_diff": ("BatchDiff", "diff_batch"),
    "api.cashflow": ("CashFlow", "cashflow"),
    "api.cite": ("Citations", "cite"),
    "api.compare": ("Comparison", "compare"),
    "api.diff": ("Diff", "diff"),
    "api.dispatch": ("Dispatch", "dispatch"),
    "api.explain": ("Explanation", "explain"),
    "api.optimize": ("Optimum", "optimize"),
    "api.plants": ("Plant", "from_dict", "load", "loads", "override"),
    "api.report": ("Report", "report"),
    "api.run": ("Result", "evaluate"),
    "api.screen": ("Screening", "screen"),
    "api.sensitivity": ("Sensitivity", "SobolIndices", "sensitivity", "sobol"),
    "api.montecarlo": ("Simulation", "montecarlo"),
    "api.solve": ("Solution", "solve"),
    "api.values": ("Span",),
    "api.sweep": ("Sweep", "sweep"),
    "diagnostics": ("Diagnostic", "InputError"),
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `cestea --help` loads no NumPy.
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"cestea_cli.{module}"), name)
    hint = "; evaluate costs a plant, and raises InputError if it is not valid" if name in ("run", "validate") else ""
    raise AttributeError(f"cestea has no attribute '{name}'{hint}")


def __dir__() -> list[str]:
    return list(__all__)
