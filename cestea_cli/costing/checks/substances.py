"""Holding a stream or the product against what its formula or its name says that it is."""

import re

from cestea_cli.costing.checks.heating_values import check_heating_values
from cestea_cli.costing.checks.prices import check_prices
from cestea_cli.diagnostics import Diagnostic
from cestea_cli.plant.values.chemistry import formula_of, mistyped_formula
from cestea_cli.plant.values.inputs import Inputs


def check_substances(inputs: Inputs, per_euro: float | None) -> None:
    """`per_euro` is the worth of a euro in the plant's currency, if it is known."""
    streams = inputs.root.block("streams")
    owners = {"product": inputs.root.block("product")} | {f"streams.{id}": streams.block(id) for id in streams}
    for path, block in owners.items():
        formula = str(block.get("formula", ""))
        if meant := mistyped_formula(formula):
            message, fix = f"{formula} is another substance than {meant}", f"write {meant} if that was meant"
            inputs.findings.add(Diagnostic("formula", message, fix, block["formula"].place, path, "warning"))
        # The last word names the substance, as in green_hydrogen.
        words = [re.split(r"[\s_.-]+", str(name).strip())[-1].lower() for name in (block.get("name", ""), path)]
        named = next(filter(None, map(formula_of, words)), "")
        # Other names, such as methane, also stand for mixtures.
        check_heating_values(inputs, path, formula or ("H2" if named == "H2" else ""))
        if per_euro is not None:
            check_prices(inputs, path, [*words, formula_of(formula) or named], per_euro)
