"""How time and memory grow. docs/performance.md has the command and the figures.

Every command runs on a plant of 500 items and on one of 5,000. The exit status is 1 if one takes more than twelve times
as long, or a study needs more than 400 MB. Words on the command line choose rows: `scaling.py montecarlo html`.
"""

import shlex
import sys
import tempfile
from pathlib import Path

from timing import CESTEA, HERE, PLANT, Usage, best_times, print_row, print_table, process

SIZES = (500, 5000)
MOST_GROWTH, MOST_MEGABYTES = 12, 400
IMPORTS = "import numpy, rich.console, typer, yaml"
PRICE = "streams.electricity.price"

# In uncertain.yaml, a tenth of the items have an uncertain scaling factor. In expensive.yaml, a tenth cost more.
COMMANDS = (
    "init listed.yaml --from items.csv",
    "validate uncertain.yaml",
    "run plant.yaml",
    "run plant.yaml --format json",
    "explain plant.yaml lcop",
    "diff plant.yaml expensive.yaml",
    f"sweep plant.yaml --vary 'parameters.output=8..12 t/h:100' --vary '{PRICE}=20..80 EUR/MWh:100' --format csv",
    "sensitivity plant.yaml",
    "sensitivity financed.yaml --line npv",
    "sensitivity uncertain.yaml",
    "sensitivity plant.yaml --sobol",
    "montecarlo uncertain.yaml",
    "solve plant.yaml --for parameters.output --target 'production=90000 t/a'",
    "optimize plant.yaml --vary 'parameters.output=8..12 t/h'",
    "dispatch hourly.yaml",
    "cashflow financed.yaml",
    "screen screened.yaml",
    "report financed.yaml --output plant.xlsx",
    "report uncertain.yaml --output plant.html",
)
HELD_TO_MEMORY = ("sensitivity", "montecarlo", "diff", "optimize", "report")

HEAD = """\
basis: {currency: EUR, year: 2023}
parameters: {output: 10 t/h}
product: {rate: = output}
streams:
  electricity: {kind: utility, per_product: 10 MWh/t, price: 60 EUR/MWh}
equipment:
"""
HOURLY = """\
product: {name: hydrogen, rate: 20000 t/a}
streams: null
operation:
  generators:
    wind: {capacity: 600 MW, profile: {library: texas-2013, column: wind}}
  electrolyzer: {capacity: 300 MW, demand: 52 kWh/kg}
"""


def item(at: int) -> str:
    """Two sources, both within the ten-times rule. Every other item follows the plant's output."""
    source = f"{{{{reference_cost: {20 + at % 97} kUSD_2007, reference_scale: {{}} t/h, scaling_factor: 0.6}}}}"
    scale = f"= output * {0.5 + at % 20 / 10:.1f}" if at % 2 else f"{5 + at % 20} t/h"
    sources = f"{{a: {source.format(8)}, b: {source.format(20)}}}"
    return f"  item_{at}: {{plant_type: fluid, section: area {at // 50}, scale: {scale}, sources: {sources}}}\n"


def write_plants(folder: Path, items: int) -> None:
    tenth = range(0, items, 10)
    spreads = [f"  equipment.item_{at}.sources.a.scaling_factor: {{triangular: [0.5, 0.6, 0.8]}}\n" for at in tenth]
    costs = [f"  item_{at}: {{sources: {{b: {{reference_cost: 150 kUSD_2007}}}}}}\n" for at in tenth]
    additions = {
        "uncertain": "uncertainty:\n" + "".join(spreads),
        "expensive": "equipment:\n" + "".join(costs),
        "financed": "product: {price: 9000 EUR/t}\nfinance: {tax_rate: 25 %}\n",
        "hourly": HOURLY,
        "screened": "screening: {steps: 8, conversion: 0.5}\n",
    }
    folder.mkdir()
    (folder / "plant.yaml").write_text(HEAD + "".join(map(item, range(items))), "utf-8")
    rows = (f"Pump {at},{20 + at % 97}000\n" for at in range(items))
    (folder / "items.csv").write_text("Name,Equipment Cost [EUR_2023]\n" + "".join(rows), "utf-8")
    for name, text in additions.items():
        (folder / f"{name}.yaml").write_text(f"extends: plant.yaml\n{text}", "utf-8")


def measured(command: str, folder: Path) -> Usage:
    (folder / "listed.yaml").unlink(missing_ok=True)  # `init` writes over no file
    return process(*CESTEA, *shlex.split(command), folder=folder)()


def growth(folder: Path, commands: list[str]) -> bool:
    """Print a row for each command, and say whether all kept within the limits."""
    for items in SIZES:
        write_plants(folder / str(items), items)
    print_table(["Processor time and peak memory", *(f"{items:,} items" for items in SIZES), "Time", "Limits"], [])
    all_kept = True
    for command in commands:
        few, many = (folder / str(items) for items in SIZES)
        small, large = min(measured(command, few), measured(command, few)), measured(command, many)
        ratio = large.cpu_seconds / small.cpu_seconds
        kept = ratio <= MOST_GROWTH and (large.megabytes <= MOST_MEGABYTES or not command.startswith(HELD_TO_MEMORY))
        figures = [f"{used.cpu_seconds:.2f} s, {used.megabytes:.0f} MB" for used in (small, large)]
        print_row([f"`{command}`", *figures, f"{ratio:.1f} ×", "kept" if kept else "EXCEEDED"])
        all_kept &= kept
    return all_kept


def start_up() -> list[str]:
    example = HERE.parent / "plants" / "power-to-methanol.yaml"
    run, imports = best_times(process(*CESTEA, "run", example), process(sys.executable, "-c", IMPORTS), rounds=20)
    text = f"{run:.2f} s, {run / imports:.2f} × the {imports:.2f} s of importing its libraries"
    return ["`run` of power-to-methanol", text]


def write_batch(folder: Path) -> None:
    folder.mkdir()
    text = PLANT.read_text("utf-8")
    for at in range(1000):
        (folder / f"plant_{at}.yaml").write_text(text.replace("3000 kW", f"{2000 + at} kW"), "utf-8")


def batch(folder: Path) -> list[str]:
    write_batch(folder)
    one, many = best_times(process(*CESTEA, "run", PLANT), process(*CESTEA, "run", folder), rounds=3)
    return ["1,000 plants of 15 items", f"{many:.1f} s, {many / one:.0f} × one `run`"]


def many_samples() -> list[str]:
    runs = [process(*CESTEA, "montecarlo", PLANT, "--samples", samples) for samples in ("1e6", "1e7")]
    times = best_times(*runs, rounds=2)
    figures = (f"{seconds:.2f} s, {run().megabytes:.0f} MB" for seconds, run in zip(times, runs, strict=True))
    return ["1e6; 1e7 samples", "; ".join(figures)]


def main(words: list[str]) -> int:
    with tempfile.TemporaryDirectory() as name:
        if not words:
            print_table(["Whole process", "Measured"], [start_up(), batch(Path(name, "batch")), many_samples()])
            print()
        chosen = [command for command in COMMANDS if not words or any(word in command for word in words)]
        return 0 if growth(Path(name), chosen) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
