"""Techno-economic analysis of Power-to-X and Biomass-to-X plants: the names of `cestea_cli`, under the tool's own."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cestea_cli import *  # noqa: F403
else:
    from cestea_cli import __all__, __dir__, __getattr__, __version__  # noqa: F401
