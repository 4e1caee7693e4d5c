"""Read the figures of reference_data/data_sheets.csv again from their publishers' files.

    python derivations/data_sheets.py FILE... [--write]

The files are the Danish Energy Agency's workbooks (.xlsx), and NREL's ATB 2022 as a table (.parquet). It needs
openpyxl, and for the ATB pandas and pyarrow. It lists every figure that differs, and with --write replaces it.
A row's `cells` holds a product, or a sum of products, for each of its years. For example, C20*G20/1.0634*1000 is a
bound that the sheet gives as a multiplier, without the price inflator that the sheet applied to it, in our unit.
Reference sizes, and rows that come from papers, have no cells and are left as they are.
"""

import argparse
import csv
import math
import re
from pathlib import Path

TABLE = Path(__file__).parent.parent / "reference_data" / "data_sheets.csv"
YEARS = ("2020", "2025", "2030", "2040", "2050")
BATTERY = "Utility-Scale Battery Storage"


def worksheets(files):
    import openpyxl

    return {sheet.title.strip(): sheet for file in files for sheet in openpyxl.load_workbook(file, data_only=True)}


def from_cells(sheet, product):
    if "+" in product:
        return sum(from_cells(sheet, part) for part in product.split("+"))
    value = 1.0
    for sign, term in re.findall(r"([*/])([^*/]+)", f"*{product}"):
        number = float(sheet[term].value if term[0].isalpha() else term)
        value = value * number if sign == "*" else value / number
    return value


def atb_figures(file):
    """By name, parameter, scenario and year, for the market case with 30 years of recovery."""
    import pandas as pd

    table = pd.read_parquet(file).query("core_metric_case == 'Market' and crpyears == '30'")
    keys = table[["display_name", "core_metric_parameter", "scenario", "core_metric_variable"]].astype(str)
    return dict(zip(keys.itertuples(index=False, name=None), table["value"], strict=True))


def from_atb(figures, row, year):
    """A battery's cost per kW is linear in its duration, so two durations give the cost per kWh and the rest."""
    name, parameter, scenario = row["page"].split(", ")
    if name != BATTERY:
        return figures[name, parameter, scenario, year]
    short, long = (figures[f"{BATTERY} - {hours}Hr", parameter, scenario, year] for hours in (2, 4))
    return (long - short) / 2 if row["figure"] == "investment_energy" else 2 * short - long


def read_again(row, sheets, atb):
    years = [year for year in YEARS if row[year]]
    if row["cells"] and row["page"] in sheets:
        products = zip(years, row["cells"].split(), strict=True)
        return {year: from_cells(sheets[row["page"]], product) for year, product in products}
    return {year: from_atb(atb, row, year) for year in years} if atb and row["sheet"].endswith("_us") else {}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()
    sheets = worksheets(file for file in arguments.files if file.suffix == ".xlsx")
    atb = next((atb_figures(file) for file in arguments.files if file.suffix == ".parquet"), {})
    rows = list(csv.DictReader(TABLE.read_text("utf-8").splitlines()))
    read = differing = 0
    for row in rows:
        for year, value in read_again(row, sheets, atb).items():
            read += 1
            if not math.isclose(value, float(row[year]), rel_tol=2e-4):
                print(f"{row['sheet']}, {row['figure']}, {row['estimate']}, {year}: {row[year]}, but {value:.5g} there")
                row[year], differing = f"{value:.5g}", differing + 1
    held = sum(bool(row[year]) for row in rows for year in YEARS)
    print(f"{read} of {held} figures read; {differing} differ")
    if arguments.write:
        with TABLE.open("w", encoding="utf-8", newline="") as stream:
            writer = csv.DictWriter(stream, rows[0], lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return int(bool(differing) and not arguments.write)


if __name__ == "__main__":
    raise SystemExit(main())
