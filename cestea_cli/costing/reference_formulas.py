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
    model: dict[str, Any],
    section: InputBlock,
    prefix: str,
    lines: dict[str, Line],
    given: Given | None = None,
) -> Line:
    """Add the model's lines to the ledger and to `lines`, and return the last."""

    def resolve(name: str) -> Expr:
        if name in lines:
            return lines[name]
        if given and name in given:
            return given[name]()
        return section.resolve(name) if "." in name else section.number(name)

    if "one_of" in model:
        section.one_of(*model["one_of"])
    for name, variants in model["lines"].items():
        for variant in variants if isinstance(variants, list) else [variants]:
            if "when" not in variant or variant["when"] in section:
                content = section.inputs.formula(variant["formula"], resolve)
                label = name.replace("_", " ").capitalize()
                lines[name] = section.ledger.add(
                    f"{prefix}.{name}", content, variant.get("unit"), label, model["citation"]
                )
                break
    write_checks(model.get("checks", []), section, resolve)
    return next(reversed(lines.values()))


def write_checks(checks: list[dict[str, Any]], section: InputBlock, resolve: Resolver) -> None:
    for check in checks:
        holds = section.inputs.formula(check["holds"], resolve)
        section.check(holds, None, "range", check["message"], check.get("fix", ""), check.get("severity", "error"))


def model_result(name: str, section: InputBlock, prefix: str, given: Given | None = None) -> Line:
    return write_model(data_files.entries("models")[name], section, prefix, {}, given)
