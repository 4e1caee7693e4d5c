"""The `from` block for one equipment list, as settings with what the user should check about each."""

from typing import Any

from cestea_cli.diagnostics import Findings, input_error, some_of
from cestea_cli.plant.importing.fields import DraftField
from cestea_cli.plant.importing.listing import Listing
from cestea_cli.plant.importing.money import guess_decimal_mark, guess_unit, guess_year
from cestea_cli.plant.importing.omissions import TOTALS, cost_of, find_omissions, is_surcharge
from cestea_cli.plant.importing.roles import PLANT_TYPES, Counting, find_roles, guess_counting
from cestea_cli.plant.reading.entry_tables.headings import says_units
from cestea_cli.plant.reading.entry_tables.keys import UNIT_KEY, Keys
from cestea_cli.plant.reading.entry_tables.layouts import find_tables
from cestea_cli.plant.reading.entry_tables.linking import records_of
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.records import Record
from cestea_cli.plant.reading.nodes import from_plain


class TableSource:
    """`settings` nest as the plant file does, and `checks` are by the keys that lead to a setting."""

    def __init__(self, listing: Listing, file: str, usual_year: int, is_legacy: bool = False) -> None:
        self.listing, self.roles = listing, find_roles(listing)
        if "id" not in self.roles:
            fix = "give the list a column of tags or names"
            raise input_error("table", "no column names the items beside their costs", fix, listing.cost.heading.place)
        self.settings: dict[str, Any] = {"file": file}
        self.checks: dict[tuple[str, ...], str] = {}
        self.currency, self._unit = guess_unit(listing, self.roles)
        self.year = guess_year(listing, self.roles, usual_year)
        self._locate(is_legacy)
        self._map_columns()
        self._settle_the_rest()
        self._add_defaults()
        self._state_header()
        self.names = self._choose_rows(records_of(listing.grid, self._options(), Findings()))

    def _put(self, *keys: str, value: object, check: str = "") -> None:
        block = self.settings
        for key in keys[:-1]:
            block = block.setdefault(key, {})
        block[keys[-1]] = value
        if check:
            self.checks[keys] = check

    def _options(self) -> Options:
        return Options.read("equipment", from_plain(self.settings, self.listing.cost.heading.place))

    def _locate(self, is_legacy: bool) -> None:
        listing = self.listing
        if listing.sheet:
            self._put("sheet", value=listing.sheet)
        if is_legacy:
            check = "the file is not UTF-8, so the encoding Windows-1252 is assumed"
            self._put("encoding", value="cp1252", check=check)
        if listing.in_columns:
            self._put("layout", value="columns")
        if last := listing.last_row:
            self._put("last_row", value=last, check=f"what follows row {last} is taken for another table")

    def _state_header(self) -> None:
        """Only where the reader would not find it, so that the next export may have a longer title."""
        found, own = find_tables(self.listing.grid, Keys(self._options())), self.listing.tables[0]
        if not found or found[0].in_columns != own.in_columns:
            self._put("layout", value="columns" if own.in_columns else "rows")
        if not found or found[0].header[0].row != own.header[0].row:
            self._put("header_row", value=own.header[0].row)

    def _map_columns(self) -> None:
        listing, roles, cost, unit = self.listing, self.roles, self.listing.cost, self._unit
        counting = (
            guess_counting(listing, roles["count"]) if "count" in roles and not listing.has_own_keys else Counting(True)
        )
        if not counting.multiplies:
            del roles["count"]
        for key, field in roles.items():
            if not (listing.in_columns and key == "id"):
                self._put("columns", listing.name_of(field), value=key)
        if listing.has_own_keys:
            self._put("columns", listing.name_of(cost), value=cost.key)
        else:
            rivals = [field.label for field in listing.fields if field is not cost and field.rank.kind == 2]
            choice = f"'{cost.label}' is read as the cost" + f", and not {some_of(rivals, 3, quoted=True)}" * bool(
                rivals
            )
            checks = (choice if rivals or not listing.is_certain else "", unit.check if unit else "", counting.check)
            key = f"cost [{unit.value}]" if unit else "cost"
            self._put("columns", listing.name_of(cost), value=key, check="; ".join(filter(None, checks)))
        self._put("ignore_others", value=True)

    def _settle_the_rest(self) -> None:
        """Columns that the reader would take by itself, and numbers with two readings."""
        listing, roles, cost, unit = self.listing, self.roles, self.listing.cost, self._unit
        options, mapped = self._options(), {*roles, "cost"}
        unread = (field for field in listing.fields if field is not cost and field not in roles.values())
        if keys := [
            listing.name_of(field) for field in unread if _would_be_read(field, options) and field.key not in mapped
        ]:
            self._put("ignore", value=keys)
        numbers = [cost, *(field for key, field in roles.items() if options.is_number(key))]
        if mark := guess_decimal_mark(listing, numbers, unit.value if unit else cost.unit):
            self._put("decimal_mark", value=mark.value, check=mark.check)

    def _add_defaults(self) -> None:
        listing, roles = self.listing, self.roles
        if "plant_type" not in roles or not all(roles["plant_type"].cells[at] for at in listing.item_rows):
            usual, *others = PLANT_TYPES
            check = f"the plant type is assumed to be {usual}; the others are {', '.join(others)}"
            self._put("defaults", "plant_type", value=usual, check=check)
        if self.year.check:
            self._put("defaults", "cost_year", value=int(self.year.value), check=self.year.check)
        if "scope" not in roles and not listing.has_own_keys:
            scope, other = ("installed", "purchased") if listing.cost.is_installed else ("purchased", "installed")
            check = f"the costs are taken to be {scope} costs, not {other} ones"
            self._put("defaults", "scope", value=scope, check=check)

    def _choose_rows(self, records: list[Record]) -> list[str]:
        """Leave out what is no item, and return the names of the rest."""
        records = [record for record in records if record.may_be_entry]
        omissions = find_omissions(records)
        items = [record for record in records if record not in omissions]
        if not items:
            fix = "check that the costs are numbers, or choose another sheet with --sheet"
            raise input_error("table", "no row holds an item with its cost", fix, self.listing.cost.heading.place)
        names, skipped = [str(record.name) for record in items], dict[str, dict[str, None]]()
        kept = set(names)
        for record, reason in omissions.items():
            if record.name and record.name not in kept:
                skipped.setdefault(reason, {})[str(record.name)] = None
        if skipped:
            check = "; ".join(
                f"left out as {reason}: {some_of(list(left), 3, quoted=True)}" for reason, left in skipped.items()
            )
            self._put("skip", value=[name for left in skipped.values() for name in left], check=check)
        has_twins = sum(record.name in kept for record in records if omissions.get(record) != TOTALS) > len(kept)
        if (has_twins and "source" not in self.roles) or "" in kept:
            self._put("number_ids", value=True, check="some ids are missing or come twice; each row counts as an item")
        if hidden := [str(record.name) for record in items if record.is_hidden]:
            check = f"the workbook hides {some_of(hidden, 3, quoted=True)}; skip would leave that out"
            self._put("hidden", value="read", check=check)
        doubts = {
            "the list gives a cost of 0 for": [str(record.name) for record in items if cost_of(record) == 0],
            "counted as equipment, though the method may add it again:": list(filter(is_surcharge, names)),
        }
        if check := "; ".join(f"{doubt} {some_of(found, 3, quoted=True)}" for doubt, found in doubts.items() if found):
            self.checks["file",] = check
        return names


def _would_be_read(field: DraftField, options: Options) -> bool:
    """Whether the reader would take the column for a key or a unit, or remark that it could."""
    return bool(options.field(field.key) or says_units(field.key) or UNIT_KEY.fullmatch(field.key))
