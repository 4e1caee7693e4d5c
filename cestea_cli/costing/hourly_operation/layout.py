"""Which components a plant has, and which carriers join them. The short forms become components here."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cestea_cli.diagnostics import InputError, located, misspelt, suggest
from cestea_cli.hourly.network import PRODUCT
from cestea_cli.plant.values.input_block import InputBlock
from cestea_cli.units.quantity import parse_quantity

ELECTRICITY, HYDROGEN = "electricity", "hydrogen"
SHORT_FORMS = ("battery", "electrolyzer", "hydrogen_storage", "synthesis", "grid")


class Use(NamedTuple):
    """One input of a converter. `key` holds its specific use. A part-load curve has `loads`, each with its key."""

    carrier: str
    key: str
    loads: tuple[tuple[float, str], ...] = ()


class Part(NamedTuple):
    """A component without its numbers. `id` is its path below `operation`, such as `converters.dac` or `battery`.

    `carrier` is the one that it makes, holds or trades.
    """

    id: str
    kind: Literal["generator", "converter", "store", "market"]
    carrier: str
    uses: tuple[Use, ...] = ()
    byproducts: tuple[str, ...] = ()
    buys: bool = False
    sells: bool = False
    matching: str = ""
    has_emission_limit: bool = False

    @property
    def is_short_form(self) -> bool:
        return self.id in SHORT_FORMS

    @property
    def own_id(self) -> str:
        return self.id.rpartition(".")[2]

    @property
    def rules(self) -> list[str]:
        """The keys of the rules that limit its purchases."""
        given = {"matching": self.matching, "emission_limit": self.has_emission_limit}
        return [key for key, is_given in given.items() if is_given]

    @property
    def supplies(self) -> tuple[str, ...]:
        if self.kind == "store" or (self.kind == "market" and not self.buys):
            return ()
        return self.carrier, *self.byproducts

    @property
    def takes(self) -> tuple[str, ...]:
        return (self.carrier,) if self.sells else tuple(use.carrier for use in self.uses)


class Layout:
    """`parts` and their `blocks` by id. If no converter makes `product`, then hydrogen is the product."""

    def __init__(self, block: InputBlock) -> None:
        self.block = block
        self.parts: dict[str, Part] = {}
        self.blocks: dict[str, InputBlock] = {}
        converters = block.node.block("converters")
        made = [str(converters.block(name).get("makes")) for name in converters]
        self.sells_hydrogen = "synthesis" not in block and PRODUCT not in made
        block.section("generators").each(self._add_generator)
        self._add_short_forms()
        block.section("converters").each(self._add_converter)
        block.section("stores").each(self._add_store)
        block.section("markets").each(self._add_market)
        listed = sum(len(block.node.block(key)) for key in ("generators", "converters", "stores", "markets"))
        if sum(not part.is_short_form for part in self.parts.values()) < listed:
            raise InputError
        self.vent = tuple(self.carrier(text) for text in block.texts("vent"))
        self._leave_out_unsupplied_defaults()
        self._check_carriers()

    def carrier(self, name: str) -> str:
        return PRODUCT if name == HYDROGEN and self.sells_hydrogen else str(name)

    def written_name(self, carrier: str) -> str:
        """Return the name that the file has for a carrier."""
        return HYDROGEN if carrier == PRODUCT and self.sells_hydrogen else carrier

    def of_kind(self, kind: str) -> list[Part]:
        return [part for part in self.parts.values() if part.kind == kind]

    def suppliers_of(self, carrier: str) -> list[Part]:
        return [part for part in self.parts.values() if carrier in part.supplies]

    def users_of(self, carrier: str) -> list[Part]:
        return [part for part in self.of_kind("converter") if carrier in part.takes]

    def on(self, carrier: str, kind: str) -> list[Part]:
        """Return the generators, converters, stores or markets that make, hold or trade a carrier."""
        return [part for part in self.of_kind(kind) if part.carrier == carrier]

    @property
    def carriers(self) -> list[str]:
        named = (name for part in self.parts.values() for name in (*part.takes, part.carrier, *part.byproducts))
        return list(dict.fromkeys(named))

    @property
    def needed(self) -> list[str]:
        """The carriers without which no product can be made."""
        needed = [PRODUCT]
        for carrier in needed:
            inputs = [part.takes if part.kind == "converter" else () for part in self.suppliers_of(carrier)]
            needed += [
                name for name in self.carriers if name not in needed and inputs and all(name in each for each in inputs)
            ]
        return needed

    @property
    def essential(self) -> list[str]:
        """The ids of the converters without which no product can be made."""
        sole = (suppliers[0] for carrier in self.needed if len(suppliers := self.suppliers_of(carrier)) == 1)
        return [part.id for part in sole if part.kind == "converter"]

    @property
    def has_short_forms_only(self) -> bool:
        return all(part.is_short_form or part[1:3] == ("generator", ELECTRICITY) for part in self.parts.values())

    def _add(self, block: InputBlock, part: Part) -> None:
        self.parts[part.id], self.blocks[part.id] = part, block

    def _named_carrier(self, block: InputBlock, key: str) -> str:
        name = block.text(key)
        if "." in name or not name:
            raise block.error(key, "id", f"'{name}' cannot be the name of a carrier", "use a word without a dot")
        if self.carrier(name) == PRODUCT and block.path.startswith(("operation.generators.", "operation.markets.")):
            message = "the product is made by a converter; it cannot be generated, bought or sold here"
            raise block.error(key, "conflict", message, "give this carrier a name of its own, and add a converter")
        return self.carrier(name)

    def _add_generator(self, block: InputBlock) -> None:
        self._add(block, Part(f"generators.{block.id}", "generator", self._named_carrier(block, "carrier")))

    def _add_short_forms(self) -> None:
        hydrogen = self.carrier(HYDROGEN)
        for name in [name for name in SHORT_FORMS if name in self.block]:
            block = self.block.section(name)
            if name == "grid":
                self._add(block, _market(block, name, ELECTRICITY))
            elif name == "electrolyzer":
                self._add(block, Part(name, "converter", hydrogen, (_use(block, "demand", ELECTRICITY),)))
            elif name == "synthesis":
                self._add(
                    block, Part(name, "converter", PRODUCT, (Use(HYDROGEN, HYDROGEN), Use(ELECTRICITY, ELECTRICITY)))
                )
            else:
                self._add(block, Part(name, "store", ELECTRICITY if name == "battery" else hydrogen))

    def _add_converter(self, block: InputBlock) -> None:
        makes, inputs = self._named_carrier(block, "makes"), block.section("uses")
        uses = tuple(_use(inputs, name, self.carrier(name)) for name in inputs.node)
        byproducts = tuple(map(self.carrier, block.section("byproducts").node))
        if makes in byproducts:
            raise block.error("byproducts", "conflict", "a by-product is also what the converter makes", "remove it")
        self._add(block, Part(f"converters.{block.id}", "converter", makes, uses, byproducts))

    def _add_store(self, block: InputBlock) -> None:
        self._add(block, Part(f"stores.{block.id}", "store", self._named_carrier(block, "carrier")))

    def _add_market(self, block: InputBlock) -> None:
        if block.id == "grid" and "grid" in self.block:
            raise block.error(None, "duplicate", "operation.grid has this id already", "choose another id")
        self._add(block, _market(block, f"markets.{block.id}", self._named_carrier(block, "carrier")))

    def _leave_out_unsupplied_defaults(self) -> None:
        """A synthesis names hydrogen and electricity even if it takes none. `check_inputs` sees that it takes none."""
        synthesis = self.parts.get("synthesis")
        if synthesis is not None and (uses := tuple(use for use in synthesis.uses if self.suppliers_of(use.carrier))):
            self.parts["synthesis"] = synthesis._replace(uses=uses)

    def _check_carriers(self) -> None:
        block, findings = self.block, self.block.inputs.findings
        if not self.of_kind("converter"):
            fix = "add an electrolyzer, a synthesis, or a converter with makes: product"
            raise block.error(None, "missing", "no part makes a product", fix)
        if self.has_short_forms_only and not self.suppliers_of(ELECTRICITY):
            raise block.error(None, "missing", "the plant has no power", "add generators, or a grid with a price")
        errors = list(self._carrier_errors())
        for error in errors:
            with findings.collecting():
                raise error
        if errors:
            raise InputError

    def _carrier_errors(self) -> Iterator[InputError]:
        supplied = [name for name in self.carriers if self.suppliers_of(name)]
        taken = {PRODUCT, *self.vent, *(name for part in self.parts.values() for name in part.takes)}
        stranded, explained = [name for name in supplied if name not in taken], set[str | None]()
        if PRODUCT not in supplied:
            ends = [part for part in self.of_kind("converter") if part.carrier in stranded] or self.of_kind("converter")
            fix = f"write makes: product for the converter that makes it, such as {ends[-1].own_id}"
            yield self.block.error("converters", "missing", "no part makes the carrier 'product'", fix)
            explained.add(ends[-1].carrier)
        for name in self.vent:
            if name == PRODUCT or name not in supplied:
                message = "the product cannot be vented" if name == PRODUCT else f"'{name}' is vented, but never made"
                explained.add(meant := misspelt(name, supplied))
                yield self.block.error("vent", "carrier", message, f"did you mean '{meant}'?" if meant else "remove it")
        for part in self.parts.values():
            is_idle_tank = part.id == "hydrogen_storage"
            for name in [] if is_idle_tank else [part.carrier] if part.kind == "store" else part.takes:
                if name not in supplied and name not in explained:
                    # One carrier that is never made beside one that is never used is most likely one, spelled twice.
                    meant = misspelt(name, supplied) or (stranded[0] if len(stranded) == 1 else None)
                    explained |= {name, meant}
                    yield self._never_made(part, name, meant)
        for name in [name for name in stranded if name not in explained]:
            fix = f"use it in a converter, sell it on a market, or write vent: [{name}]"
            message = f"the carrier '{name}' is made or bought, but has nowhere to go"
            part = self.suppliers_of(name)[0]
            key = "byproducts" if name in part.byproducts else None
            if name == HYDROGEN and "electrolyzer" in self.parts:
                fix = "if hydrogen is the product, write makes: hydrogen for every converter that makes it"
            elif self.sells_hydrogen and part.kind == "converter" and key is None:
                fix = f"if it is the product, write makes: product. Otherwise {fix}"
            yield self.blocks[part.id].error(key, "carrier", message, suggest(name, taken, fix))

    def _never_made(self, part: Part, name: str, meant: str | None) -> InputError:
        verb = {"store": "stored", "market": "sold"}.get(part.kind, "used")
        fix = "add a generator, a converter or a market with a price that supplies it"
        fix = f"did you mean '{meant}'? Otherwise {fix}" if meant else fix
        block = self.blocks[part.id]
        block, key = (
            (block.section("uses"), name) if "uses" in block else (block, "carrier" if "carrier" in block else None)
        )
        return block.error(key, "carrier", f"the carrier '{name}' is {verb}, but never made or bought", fix)


def _use(block: InputBlock, key: str, carrier: str) -> Use:
    if not block.is_mapping(key):
        return Use(carrier, key)
    points, loads = block.section(key).section("at_load"), dict[float, str]()
    for written in points.node:
        with located(points.place_of(written), points.path_of(written)):
            number, unit = parse_quantity(written)
        load = number * unit.factor
        if unit.dimensions or not 0 < load <= 1:
            message = f"a load is a share of the capacity above 0 and up to 100 %, but this is '{written}'"
            raise points.error(written, "range", message, "write it like 25 %")
        if loads.setdefault(round(load, 12), written) != written:
            raise points.error(written, "duplicate", "this load is given twice", "keep one")
    if 1 not in loads:
        raise block.error(key, "missing", "the part-load curve has no point at full load", "add one for 100 %")
    return Use(carrier, key, tuple(sorted(loads.items())))


def _market(block: InputBlock, name: str, carrier: str) -> Part:
    buys, sells = "price" in block, "sale_price" in block
    if not buys and not sells:
        noun = "grid" if name == "grid" else "market"
        raise block.error(None, "missing", f"the {noun} has no price", "add price, sale_price or both")
    if "emission_limit" in block and "emission_factor" not in block:
        message = "a limit on emissions needs the emission factor of what is bought"
        raise block.error("emission_limit", "missing", message, "add emission_factor beside it")
    matching = block.text("matching") if buys and "matching" in block else ""
    return Part(name, "market", carrier, (), (), buys, sells, matching, buys and "emission_limit" in block)
