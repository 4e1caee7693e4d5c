"""Further lines, from the formulas under `results` in a method or a plant."""

from cestea_cli.diagnostics import located
from cestea_cli.ledger.formula import compile_formula, names_in
from cestea_cli.ledger.lines import Ledger
from cestea_cli.plant.library.methods import Method
from cestea_cli.plant.reading.nodes import Block, Text
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.symbols import with_money


def write_results(root: InputBlock, method: Method) -> None:
    """Write the method's results under their own names, and then the plant's as `results.<id>`."""
    _write(root, _applicable(root.ledger, method.tree.block("results")), "")
    _write(root, root.node.block("results"), "results.")


def _applicable(ledger: Ledger, results: Block) -> Block:
    """Return the method's results that can be computed. A plant without a product has no lines after TCI."""
    if "lcop" in ledger:
        return results
    needs = {name: names_in(str(results.block(name)["formula"])) for name in results}
    return results.without(*(name for name in results if not all(need in ledger for need in needs[name])))


def _write(root: InputBlock, results: Block, prefix: str) -> None:
    """Write each line in its stated `unit`, or else in the formula's unit. A ratio of like units has none."""
    for name in results:
        entry = {key: value for key, value in results.block(name).items() if isinstance(value, Text)}
        root.inputs.used.update(f"{prefix}{name}.{key}" for key in entry)
        with root.inputs.findings.collecting(), located(entry["formula"].place, prefix + name):
            content = compile_formula(
                entry["formula"], root.inputs.formula_context(root.resolve_line, entry["formula"].place, prefix + name)
            )
            if "unit" in entry:
                unit = parse_unit(entry["unit"])
                content = root.inputs.basis.express(content.to(with_money(unit, None)), unit)
            elif not content.unit.dimensions:
                content = content.to("1")
            root.ledger.add(prefix + name, content, None, str(entry.get("label", name)), str(entry.get("citation", "")))
