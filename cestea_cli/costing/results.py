"""Further lines, from the formulas under `results` in a method or a plant."""

from cestea_cli.diagnostics import InputError, located
from cestea_cli.ledger.formula import compile_formula, names_in
from cestea_cli.ledger.lines import Ledger
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money


def applicable_results(ledger: Ledger, method: Method) -> list[str]:
    """Return the method's results that can be computed. A plant without a product has no lines after TCI."""
    results = method.tree.block("results")
    return [
        name
        for name in results
        if "lcop" in ledger or all(need in ledger for need in names_in(str(results.block(name)["formula"])))
    ]


def write_result(root: InputBlock, definition: Block, name: str) -> None:
    """Write a line in its stated `unit`, or else in the formula's unit. A ratio of like units has none."""
    entry = {key: value for key, value in definition.items() if isinstance(value, Text)}
    if "formula" not in entry:
        raise InputError
    formula, inputs = entry["formula"], root.inputs
    inputs.used.update(f"{name}.{key}" for key in entry)
    with located(formula.place, name), inputs.evaluating(f"{name}.formula", formula.place):
        content = compile_formula(formula, inputs.formula_context(root.resolve_line, formula.place, name))
        if "unit" in entry:
            unit = parse_unit(entry["unit"])
            content = inputs.basis.express(content.to(with_money(unit, None)), unit)
        elif not content.unit.dimensions:
            content = content.to("1")
        root.ledger.add(
            name, content, None, str(entry.get("label", name.removeprefix("results."))), str(entry.get("citation", ""))
        )
