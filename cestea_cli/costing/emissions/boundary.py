"""The sentences that say what a plant's emissions include."""

from cestea_cli.costing.emissions.flows import Flow


def describe_boundary(flows: list[Flow], is_levelized: bool) -> str:
    """`flows` end with the product."""
    has_origin = any(flow.has_origin for flow in flows)
    named = [f"{flow.name} for {flow.substance.formula}" for flow in flows if _rests_on_its_name(flow)]
    sentences = {
        f"Boundary: from the supply of the streams that have a factor to {_end(flows[-1], has_origin)}.": True,
        "Carbon of stated origin is counted once, where it enters: fossil as CO2, any other as zero.": has_origin,
        "Captured CO2 stays on the account of the plant that it is captured from.": any(
            flow.label == "captured" for flow in flows
        ),
        "Electricity that is sold to the grid earns no credit.": any("sale_price" in flow.section for flow in flows),
        f"A name stands for a formula: {', '.join(named)}.": bool(named),
        "The years are levelized as for LCOP.": is_levelized,
        "This is no life-cycle assessment: construction, catalysts, delivery and land use are left out.": True,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def _end(product: Flow, has_origin: bool) -> str:
    if product.is_stored:
        return f"{product.name}, which keeps its carbon"
    if product.is_co2 or (product.factor is not None and not product.covers):
        return f"the use of {product.name}, and what that releases"
    if product.in_use is not None:
        return f"the use of {product.name}, its combustion included"
    if product.co2_per_tonne == 0:
        return f"{product.name}, which holds no carbon"
    if has_origin:
        return f"the use of {product.name}, with any carbon in it that entered with a stated origin"
    return f"the gate; burning {product.name} is not counted, as it has no formula and mass, or factor, to count it by"


def _rests_on_its_name(flow: Flow) -> bool:
    matters = flow.kind == "product" or flow.carbon is not None
    is_stated = "formula" in flow.section or flow.substance.counted or flow.name.endswith(flow.substance.formula)
    return matters and not is_stated
