"""Writing the lines of a model from reference_data/ (models.yaml describes their form)."""

from collections.abc import Callable, Mapping
from typing import Any

from cestea_cli.ledger.expression import Expr
from cestea_cli.ledger.lines import Line
from cestea_cli.plant import data_files
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.plant.values.inputs import Resolver

Given = Mapping[str, Callable[[], Expr]]


def write_model(
    model: dict[str, Any], block: InputBlock, prefix: str, lines: dict[str, Line], given: Given | None = None
) -> Line:
    """Add the model's lines to the ledger and to `lines`, and return the last."""

    def resolve(name: str) -> Expr:
        if name in lines:
            return lines[name]
        if given and name in given:
            return given[name]()
        return block.resolve(name) if "." in name else block.number(name)

    if "one_of" in model:
        block.one_of(*model["one_of"])
    for name, variants in model["lines"].items():
        for variant in variants if isinstance(variants, list) else [variants]:
            if "when" not in variant or variant["when"] in block:
                content = block.inputs.formula(variant["formula"], resolve)
                label = name.replace("_", " ").capitalize()
                lines[name] = block.ledger.add(
                    f"{prefix}.{name}", content, variant.get("unit"), label, model["citation"]
                )
                break
    write_checks(model.get("checks", []), block, resolve)
    return next(reversed(lines.values()))


def write_checks(checks: list[dict[str, Any]], block: InputBlock, resolve: Resolver) -> None:
    for check in checks:
        holds = block.inputs.formula(check["holds"], resolve)
        block.check(holds, None, "range", check["message"], check.get("fix", ""), check.get("severity", "error"))


def model_result(name: str, block: InputBlock, prefix: str, given: Given | None = None) -> Line:
    return write_model(data_files.entries("models")[name], block, prefix, {}, given)
