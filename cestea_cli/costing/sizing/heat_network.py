"""The lines of a heat-exchanger network."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cestea_cli import limits
from cestea_cli.costing.sizing import pinch
from cestea_cli.diagnostics import InputError
from cestea_cli.ledger.expression import Expr, absolute, apply, compare, constant, maximum, total, where
from cestea_cli.ledger.lines import Line
from cestea_cli.plant.values.section import Section
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import ONE

Curves = dict[str, pinch.Curve]
"""The corners of the hot and the cold composite curve, in kW and degC, without the utilities."""

SCALES = ["unit_area"]
_CITATION = "Huang et al. 2023, supplement, Eqs. S17 to S20"
_KW, _K = parse_unit("kW"), parse_unit("K")
_FILM = "kW/(m2*K)"


class _Stream(NamedTuple):
    is_hot: Expr
    supply: Expr
    target: Expr
    duty: Expr
    coefficient: Expr


def write_heat_network(section: Section, prefix: str) -> tuple[dict[str, Line], Callable[[], Curves]]:
    """The network's targets, and what computes its curves if they are drawn (Huang et al. 2023, Eqs. S17 to S20).

    cold utility [kW] = hot utility + Σ hot duties − Σ cold duties
    pinch [degC] = shifted pinch ± ΔT_min / 2, on the hot and the cold side, if both utilities are needed
    exchangers = streams + utilities − 1, counted on each side of a pinch
    unit area [m2] = area / exchangers
    """
    lines: dict[str, Line] = {}

    def add(name: str, content: Expr, label: str) -> Line:
        lines[name] = section.ledger.add(f"{prefix}.{name}", content, None, label, _CITATION)
        return lines[name]

    listed = section.section("streams")
    if len(listed.node) > limits.NETWORK_STREAMS:
        raise section.error("streams", "limit", f"a network has at most {limits.NETWORK_STREAMS} streams", "split it")
    streams = listed.each(_read_stream)
    if len(streams) < len(listed.node):
        raise InputError
    approach = section.number("min_approach").to(_K)
    columns = [approach, *(part for stream in streams for part in stream)]
    hot = add("hot_utility", apply(pinch.HOT_UTILITY, _KW, *columns), "Least hot utility")
    surplus = hot + total(where(stream.is_hot, stream.duty, -stream.duty) for stream in streams)
    cold = add("cold_utility", where(surplus > total(s.duty for s in streams) * 1e-9, surplus, 0), "Least cold utility")
    is_pinched = (hot > 0) * (cold > 0)
    level = where(is_pinched, apply(pinch.PINCH, _K, *columns), constant(float("nan"), _K))
    add("hot_pinch", (level + approach / 2).to("degC"), "Pinch, hot side").may_be_undefined = True
    add("cold_pinch", (level - approach / 2).to("degC"), "Pinch, cold side").may_be_undefined = True
    utilities = [*_utility(section, "hot_utility", hot), *_utility(section, "cold_utility", cold)]
    area = add("area", apply(pinch.AREA, parse_unit("m2"), *columns, *utilities), "Area")
    fix = "make the hot utility hotter, or the cold utility colder"
    section.check(area > 0, None, "range", "the composite curves cross once the utilities are added", fix)
    across = where(is_pinched, apply(pinch.PINCH_STREAMS, ONE, *columns) - 1, 0)
    units = add("units", maximum(1, (hot > 0) + (cold > 0) + (len(streams) - 1) + across), "Least number of exchangers")
    add("unit_area", area / units, "Mean area of one exchanger")
    return lines, partial(_curves, columns[1:], cold)


def _curves(streams: list[Expr], cold_utility: Expr) -> Curves:
    hot, cold = pinch.composite_curves([column.mean for column in streams])
    shifted = {"hot": (hot, 0.0), "cold": (cold, cold_utility.mean)}
    return {
        side: [(heat + start, round(level - 273.15, 4)) for heat, level in curve]
        for side, (curve, start) in shifted.items()
    }


def _read_stream(stream: Section) -> _Stream:
    """duty [kW] = heat capacity flow × |supply − target|, unless it is given."""
    supply, target = stream.number("supply").to(_K), stream.number("target").to(_K)
    if stream.one_of("duty", "heat_capacity_flow") == "duty":
        duty = stream.number("duty").to(_KW)
    else:
        duty = (stream.number("heat_capacity_flow") * absolute(supply - target)).to(_KW)
        stream.check(duty > 0, None, "range", "a phase change has no heat capacity flow", "give its duty and side")
    if "side" in stream:
        is_hot = constant(stream.text("side") == "hot")
        agrees = supply >= target if is_hot.value else supply <= target
        stream.check(agrees, "side", "range", "its temperatures run the other way", "swap them, or change the side")
    else:
        is_hot = supply > target
        message = "supply equals target, so the stream may be hot or cold"
        stream.check(compare("!=", supply, target), None, "missing", message, "add side: hot or side: cold")
    return _Stream(is_hot, supply, target, duty, stream.number("coefficient").to(_FILM))


def _utility(network: Section, key: str, duty: Expr) -> tuple[Expr, ...]:
    if key not in network:
        message = f"the network needs a {key.replace('_', ' ')}"
        network.check(duty <= 0, None, "missing", message, f"add {key} with its supply temperature and coefficient")
        return ()
    utility = network.section(key)
    supply = utility.number("supply").to(_K)
    target = utility.number("target").to(_K) if "target" in utility else supply
    return _Stream(constant(key == "hot_utility"), supply, target, duty, utility.number("coefficient").to(_FILM))
