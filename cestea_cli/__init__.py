"""Techno-economic analysis of Power-to-X and Biomass-to-X plants. docs/python.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cestea_cli.version import __version__

if TYPE_CHECKING:
    from cestea_cli.api import Diagnostic, Diff, InputError, Plant, Result, Span, diff, evaluate, load, override

__all__ = [
    "Diagnostic",
    "Diff",
    "InputError",
    "Plant",
    "Result",
    "Span",
    "__version__",
    "diff",
    "evaluate",
    "load",
    "override",
]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `cestea --help` loads no NumPy.
    if name in __all__:
        return getattr(import_module("cestea_cli.api"), name)
    raise AttributeError(f"module 'cestea_cli' has no attribute '{name}'")
