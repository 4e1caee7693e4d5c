"""Finding the values that the costing never read, since the author expects them to count."""

from cestea_cli.diagnostics import misspelt
from cestea_cli.plant.reading.nodes import Block, Items, Text
from cestea_cli.plant.reading.schema import canonical, child_schema
from cestea_cli.plant.values.input_block import InputBlock

_READ_ELSEWHERE = (
    "format",
    "basis.location_factor",
    "decimal_mark",
    "method",
    "scenarios",
    "variants",
    "skip_variants",
    "suppliers",
    "uncertainty",
    "expect",
    "correlations",
    "basis.currency",
    "basis.year",
    "basis.exchange",
    "basis.cost_index",
    "basis.exchange_rates",
)


_OF_A_PRODUCT = ("streams", "catalysts", "labor", "fixed_costs", "delivery", "finance")
_OF_A_SIZE = ("scale", "scaling_factor", "reference_scale", "max_scale", "train_discount", "measure", "extrapolate")
WAYS_OF_LABOR = ("annual_cost", "staff", "hours_per_day_per_step")


def report_unused(root: InputBlock, method: str) -> None:
    """Check each unread value, so that one pass finds all errors, and warn that it has no effect."""
    unused: list[tuple[InputBlock, str]] = []
    _walk(root, frozenset(root.inputs.used), unused)
    for section, key in unused:
        why, fix = _reason(root, section, key, method) or ("on this plant", "remove it")
        root.inputs.unused.add(section.path_of(key))
        section.warn(key, "unused", f"this has no effect {why}", fix)


def report_misspelt_parameters(root: InputBlock) -> None:
    """Warn of an unused parameter that was likely meant to replace one of a file that this one extends."""
    written, named = root.node.block("parameters"), root.inputs.named_parameters
    earlier: list[str] = []
    for name, place in written.key_places.items():
        if name in named:
            earlier.append(name)
        elif others := [other for other in earlier if written.key_places[other].file != place.file]:
            meant = misspelt(name, others)
            if meant is not None and abs(len(meant) - len(name)) <= 1:
                message = f"no formula uses '{name}', and it is nearly the same as '{meant}', which keeps its value"
                root.section("parameters").warn(name, "unused", message, f"did you mean '{meant}'?")


def _reason(root: InputBlock, section: InputBlock, key: str, method: str) -> tuple[str, str] | None:
    """Return why a value is not used and what to do about it, if the cause is known."""
    path = section.path_of(key)
    block = path.partition(".")[0]
    if "product" not in root and (block in _OF_A_PRODUCT or "stack" in path.split(".")[2:]):
        return "without a product", "add a product, or remove it"
    if path == "product.price" and "finance" not in root:
        return "without a finance block", "add finance: {}, or remove it"
    if path == "finance.depreciation_period" and "depreciation" in section:
        return "with this depreciation schedule, which has its own number of years", "remove it"
    if (
        block == "streams"
        and key in ("transport", "escalation")
        and not any(way in section for way in ("price", "annual_cost", "supplier"))
    ):
        return "without a price", "add a price, or remove it"
    if block == "labor" and (way := next((way for way in WAYS_OF_LABOR if way in section and way != key), None)):
        return f"beside {way}", "remove it"
    return _reason_of_item(root, section, key, method) if block == "equipment" else None


def _reason_of_item(root: InputBlock, section: InputBlock, key: str, method: str) -> tuple[str, str] | None:
    item = root.node.block("equipment").block([*section.path.split("."), ""][1])
    if key == "installation_factor":
        if canonical(str(item.get("plant_type"))) == "turnkey":
            return "on a turnkey item, to which nothing is added", "remove it"
        fix = "remove it, or choose a method that takes one, such as turton"
        return f"under the method {method}, which takes no installation factor for an item", fix
    if key in _OF_A_SIZE and "cost" in section:
        return "together with cost, which is not scaled", "remove it; a cost to be scaled is a reference_cost"
    if key == "scaling_factor" and "specific_cost" in section:
        return "together with specific_cost, which scales linearly", "remove it, or give a reference_cost and its scale"
    return None


def _walk(section: InputBlock, used: frozenset[str], unused: list[tuple[InputBlock, str]]) -> bool:
    """Collect the unused keys of a block, and return whether any of its keys was used."""
    any_read = False
    for key, value in section.node.items():
        path, schema = section.path_of(key), child_schema(section.schema, key) or {}
        if path in _READ_ELSEWHERE or path in used or path in section.inputs.inherited:
            any_read = True
        elif isinstance(value, Block | Items):
            inside: list[tuple[InputBlock, str]] = []
            was_read = _walk(section.section(key), used, inside)
            unused += inside if was_read or len(inside) < 2 else [(section, key)]
            any_read |= was_read
        elif isinstance(value, Text):
            if "x-unit" in schema and key not in ("reference_cost", "specific_cost"):
                with section.inputs.findings.collecting():
                    section.number(key)
            if "x-label" not in schema and section.path not in ("economics", "screening"):
                unused.append((section, key))
    return any_read
