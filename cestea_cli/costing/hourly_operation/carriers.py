"""The unit of each carrier, and reading a component's amounts in those units."""

from collections.abc import Iterator
from contextlib import suppress

from cestea_cli.costing.hourly_operation.layout import ELECTRICITY, HYDROGEN, Layout, Part, Use
from cestea_cli.diagnostics import BadValueError
from cestea_cli.ledger.expression import Expr
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.qualifiers import HEATING_VALUES, above, below, by_heating_value, described, first_disagreement
from cestea_cli.units.quantity import parse_unit
from cestea_cli.units.unit import Unit

HOUR = parse_unit("h")
_AMOUNTS = {"MWh": "energy", "t": "mass", "m3": "volume", "Nm3": "normal volume"}


class CarrierUnits:
    """A carrier is counted in MWh, t, m3 or Nm3. The first component to name it decides, and the rest must agree."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._units = {ELECTRICITY: ("MWh", "")}
        self._qualifiers: dict[str, dict[str, str]] = {ELECTRICITY: {"el": "electricity"}}
        for name in ("electrolyzer", "hydrogen_storage", "synthesis"):
            if (part := layout.parts.get(name)) is not None:
                carriers = [part.carrier, HYDROGEN] if name == "synthesis" else [part.carrier]
                self._units |= dict.fromkeys(carriers, ("t", f"operation.{name}"))

    def symbol(self, carrier: str) -> str:
        """Return the unit of an amount of the carrier, without a qualifier."""
        if carrier not in self._units:
            block, key, unit = next(self._mentions(carrier))
            if (symbol := _symbol_for(unit)) is None:
                message = f"this does not give an amount of '{carrier}' by energy, mass or volume"
                raise block.error(key, "unit", message, "write its unit like MW, t/h, MWh/t or t/t")
            self._units[carrier] = symbol, block.path_of(key)
        return self._units[carrier][0]

    def unit(self, carrier: str) -> Unit:
        return parse_unit(self.symbol(carrier))

    def flow_symbol(self, carrier: str) -> str:
        return "MW" if (symbol := self.symbol(carrier)) == "MWh" else f"{symbol}/h"

    def yearly(self, carrier: str) -> Unit:
        """Return the unit of a yearly amount. That of an energy by the HHV says so."""
        unit = parse_unit(f"{self.symbol(carrier)}/a")
        return by_heating_value(unit, ["HHV"]) if "HHV" in self._qualifiers.get(carrier, ()) else unit

    def _mentions(self, carrier: str) -> Iterator[tuple[InputBlock, str, Unit]]:
        """Yield the keys that show how a carrier is counted, each with the unit of an amount."""
        layout = self.layout
        for kind in ("generator", "converter", "store", "market"):
            for part in layout.on(carrier, kind):
                block = layout.blocks[part.id]
                for key in [key for key in ("capacity", "sale_capacity") if key in block]:
                    unit = block.number(key).unit
                    yield block, key, unit if kind == "store" else unit * HOUR
        for part in layout.of_kind("converter"):
            ratios = [self.keys_of(part, use)[0] for use in part.uses if use.carrier == carrier]
            ratios += [self.byproduct_key(part, name) for name in part.byproducts if name == carrier]
            for block, key in ratios:
                unit = block.number(key).unit
                yield block, key, _numerator(unit) or unit * self.unit(part.carrier)
        for part in layout.on(carrier, "market"):
            block = layout.blocks[part.id]
            for key in [key for key in ("price", "sale_price") if key in block and not block.is_mapping(key)]:
                yield block, key, parse_unit("money") / block.number(key).unit
            yield block, "carrier", parse_unit("MWh")

    def keys_of(self, part: Part, use: Use) -> list[tuple[InputBlock, str]]:
        """Return the block and the key of a converter's specific use, or of each point of its part-load curve."""
        block = self.layout.blocks[part.id]
        block = block if part.is_short_form else block.section("uses")
        return [(block.section(use.key).section("at_load"), key) for _, key in use.loads] or [(block, use.key)]

    def byproduct_key(self, part: Part, carrier: str) -> tuple[InputBlock, str]:
        block = self.layout.blocks[part.id].section("byproducts")
        return block, next(key for key in block.node if self.layout.carrier(key) == carrier)

    def amount(self, block: InputBlock, key: str, carrier: str, is_flow: bool) -> Expr:
        """Return a capacity in the carrier's unit, or in that unit per hour."""
        value, symbol = block.number(key), self.flow_symbol(carrier) if is_flow else self.symbol(carrier)
        if not value.fits(symbol):
            raise self._mismatch(block, key, value.unit, carrier, symbol)
        self._agree(block, key, carrier, above(value.unit))
        return value.to(symbol)

    def ratio(self, block: InputBlock, key: str, carrier: str, made: str) -> Expr:
        """Return an amount of a carrier per amount of what a converter makes."""
        value, wanted = block.number(key), f"{self.symbol(carrier)}/{self.symbol(made)}"
        # MWh/MWh and t/t both cancel, so the written numerator tells them apart.
        is_same_kind = value.unit.dimensions or (_numerator(value.unit) or self.unit(carrier)).fits(self.unit(carrier))
        is_bare_zero = not str(value.unit) and not value.args and value.mean == 0
        if is_bare_zero:
            return value.relabel(parse_unit(wanted))
        if not value.fits(wanted) or not is_same_kind:
            numerator = _numerator(value.unit)
            is_made_wrong = numerator is not None and numerator.fits(self.unit(carrier))
            raise self._mismatch(block, key, value.unit, made if is_made_wrong else carrier, wanted)
        self._agree(block, key, carrier, above(value.unit))
        self._agree(block, key, made, below(value.unit))
        return value.to(wanted)

    def price_agrees(self, block: InputBlock, key: str, carrier: str, unit: Unit) -> None:
        self._agree(block, key, carrier, below(unit))

    def _mismatch(self, block: InputBlock, key: str, unit: Unit, carrier: str, wanted: str) -> Exception:
        symbol, source = self._units[carrier]
        name = self.layout.written_name(carrier)
        found = f"is in {unit}" if str(unit) else "has no unit"
        message = f"this {found}, but the carrier '{name}' is counted by {_AMOUNTS[symbol]}"
        message += f" in {source}" if source else ""
        return block.error(key, "unit", message, f"give it in a unit like {wanted}")

    def _agree(self, block: InputBlock, key: str, carrier: str, qualifiers: list[str]) -> None:
        """Refuse a carrier that is counted by both heating values, and warn of other qualifiers that disagree."""
        known = self._qualifiers.setdefault(carrier, {})
        if clash := first_disagreement([name for name in qualifiers if name not in ("in", "out")], known):
            message = f"this is {described(clash[0])}, but the carrier '{carrier}' is {described(clash[1])}"
            message += "" if carrier == ELECTRICITY else f" in {known[clash[1]]}"
            if set(clash) == set(HEATING_VALUES):
                raise block.error(key, "unit", message, "count the carrier by one heating value throughout")
            block.warn(key, "qualifier", message, "convert the value")
            return
        for name in qualifiers:
            known.setdefault(name, block.path_of(key))


def _symbol_for(unit: Unit) -> str | None:
    return next((symbol for symbol in _AMOUNTS if unit.fits(parse_unit(symbol))), None)


def _numerator(unit: Unit) -> Unit | None:
    """Return the t of t/t, or the kWh of kWh/kg."""
    written, slash, _ = str(unit).partition("/")
    with suppress(BadValueError):
        if slash and _symbol_for(numerator := parse_unit(written)):
            return numerator
    return None
