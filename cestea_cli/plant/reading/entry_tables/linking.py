"""The tables that a plant file names under `from`, as the entries beneath its own."""

from pathlib import Path

from cestea_cli.diagnostics import Diagnostic, Findings, input_error, some_of, suggest
from cestea_cli.files import named_file
from cestea_cli.plant.reading.entry_tables.cells import Grid, Table
from cestea_cli.plant.reading.entry_tables.columns import read_columns
from cestea_cli.plant.reading.entry_tables.entries import Entries
from cestea_cli.plant.reading.entry_tables.grids import read_grid
from cestea_cli.plant.reading.entry_tables.headings import split_heading
from cestea_cli.plant.reading.entry_tables.keys import Keys
from cestea_cli.plant.reading.entry_tables.layouts import find_tables
from cestea_cli.plant.reading.entry_tables.options import Options
from cestea_cli.plant.reading.entry_tables.records import Record, read_records
from cestea_cli.plant.reading.entry_tables.selection import select
from cestea_cli.plant.reading.entry_tables.strays import check_strays
from cestea_cli.plant.reading.entry_tables.titles import check_titles, remarks_around
from cestea_cli.plant.reading.nodes import Block, Items, Node, Text, merge
from cestea_cli.plant.reading.schema import load_schema, respell

_COSTED_BY = {
    *("cost", "reference_cost", "specific_cost", "fabrication", "correlation", "screening", "library", "technology"),
    *("curve", "sources", "reference_scale"),
}


def with_tables(
    section: str,
    written: Node,
    folder: Path,
    files: list[Path],
    findings: Findings,
    mark: str | None = None,
    year: Node | None = None,
) -> Block:
    """The block `section` of a plant file, with its tables read. The file states `mark` and the basis `year`."""
    own = written.without("from") if isinstance(written, Block) else Block(written.place)
    links = written["from"] if isinstance(written, Block) else written
    entries, faults = Entries(Block(written.place), findings), Findings()
    for link in links if isinstance(links, Items) and links else [links]:
        with faults.collecting():
            options = Options.read(section, link, mark, year)
            files.append(path := named_file(options.file, folder))
            sheet, encoding = options.text("sheet"), options.text("encoding")
            grid = read_grid(path, options.file.place, sheet, section, encoding=encoding, findings=findings)
            records = records_of(grid, options, findings)
            entries.add(select(records, options, findings), options)
    faults.raise_errors()
    if not entries.block and not own:
        findings.raise_errors()  # these say why, which a plant without entries would not
    entries.apply_defaults()
    return _beneath(entries, own, section, findings)


def records_of(grid: Grid, options: Options, findings: Findings) -> list[Record]:
    keys, grid = Keys(options), _up_to(options.text("last_row"), grid, findings)
    if not grid or not (tables := find_tables(grid, keys)):
        raise input_error("table", f"'{options.file}' is empty", "export the table again", options.file.place)
    _check_mappings(tables, keys, findings)
    headed = [(table, read_columns(table, keys, findings)) for table in tables]
    records = read_records(headed, keys, findings)
    if not records:
        raise input_error(
            "table", "the table has no rows under its header", "export it again", tables[0].header[0].place
        )
    for table, columns in headed:
        check_strays(table, {column.index for column in columns.values()}, keys)
    check_titles(remarks_around(grid, tables), records, options, findings)
    return records


def _up_to(last_row: Text | None, grid: Grid, findings: Findings) -> Grid:
    if last_row is None:
        return grid
    if any(row[0].row == int(last_row) + 1 for row in grid):
        message = f"row {int(last_row) + 1} is not empty, so the table may go on below last_row"
        findings.add(Diagnostic("last-row", message, "check it after each new export", last_row.place, severity="note"))
    return [row for row in grid if row[0].row <= int(last_row)]


def _check_mappings(tables: list[Table], keys: Keys, findings: Findings) -> None:
    """Where other columns are ignored, a misspelt heading would leave its column out without a word."""
    used = {keys.of(heading, table.in_columns).mapping for table in tables for heading in table.header}
    headings = {str(heading): None for table in tables for heading in table.header if heading}
    names, faults = [split_heading(heading)[0] for heading in headings], Findings()
    for missing in (heading for heading in keys.options.columns if heading not in used):
        message, fix = f"the table has no heading '{missing}'", suggest(missing, names, suggest(missing, headings))
        if keys.options.is_on("ignore_others"):
            faults.add(Diagnostic("table", message, fix, missing.place))
        else:
            findings.add(Diagnostic("no-match", message, fix, missing.place, severity="note"))
    faults.raise_errors()


def _beneath(entries: Entries, written: Block, section: str, findings: Findings) -> Block:
    table = respell(entries.block, load_schema("plant")["properties"][section], findings)
    assert isinstance(table, Block)
    own = Block(written.place)
    for name, entry in written.items():
        if (key := entries.ids.get(name, name)) in own:
            raise input_error("duplicate", f"'{key}' is given in two spellings", "keep one", written.key_places[name])
        own.put(key, entry, written.key_places[name])
    entries.compare_case(own)
    merged = merge(table, own.without(*(key for key in own if key not in table)), findings)
    # What is not in a table passes on as written: a null there is meant for a file beneath.
    for key in [key for key in own if key not in table]:
        merged.put(key, own[key], own.key_places[key])
    return merged


def settle_blank_costs(root: Block, findings: Findings) -> None:
    """Let a table's items cost nothing if no file gives them a cost, and drop its rows that are only a name."""
    items = root.block("equipment")
    rows = {key: item for key, item in items.items() if isinstance(item, Block) and items.key_places[key].cell}
    blank = [key for key, item in rows.items() if not _COSTED_BY & item.keys()]
    if not blank or not any("cost" in item for item in rows.values()):
        return
    message = f"the table gives no cost for {some_of(blank, quoted=True)}, so nothing is counted there"
    fix = "give each a cost under equipment, or list it under from.skip"
    findings.add(Diagnostic("no-cost", message, fix, items.key_places[blank[0]], severity="warning"))
    currency = root.block("basis").get("currency", "EUR")
    for key in blank:
        if "plant_type" in rows[key]:
            rows[key].put("cost", Text.at(f"0 {currency}", items.key_places[key]))
        else:
            del items[key]
