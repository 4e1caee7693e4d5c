"""Start-up, batches, large plants and many samples. docs/performance.md has the command and the figures."""

import sys
import tempfile
from pathlib import Path

from timing import HERE, PLANT, best_times, print_table, process, program

CESTEA = program("cestea")
IMPORTS = "import jsonschema, numpy, rich.console, typer, yaml"


def large_plant(folder: Path, items: int) -> Path:
    source = "{{reference_cost: 2 MUSD_2007, reference_scale: {} t/h, scaling_factor: 0.6}}"
    sources = f"{{a: {source.format(8)}, b: {source.format(20)}}}"
    rows = (
        f"  item_{at}: {{plant_type: fluid, scale: {5 + at % 20} t/h, sources: {sources}}}\n" for at in range(items)
    )
    path = folder / f"items_{items}.yaml"
    path.write_text("basis: {currency: EUR, year: 2023}\nproduct: {rate: 10 t/h}\nequipment:\n" + "".join(rows))
    return path


def growth(label: str, commands: list[list[object]]) -> list[str]:
    runs = [process(CESTEA, *command) for command in commands]
    times = best_times(*runs, rounds=2)
    return [label, "; ".join(f"{seconds:.2f} s, {run()} MiB" for seconds, run in zip(times, runs, strict=True))]


def main() -> None:
    example = HERE.parent / "plants" / "power-to-methanol.yaml"
    run, imports = best_times(process(CESTEA, "run", example), process(sys.executable, "-c", IMPORTS), rounds=20)
    rows = [
        [
            "`run` of power-to-methanol",
            f"{run:.2f} s, {run / imports:.2f} × the {imports:.2f} s of importing its libraries",
        ]
    ]
    with tempfile.TemporaryDirectory() as name:
        folder, text = Path(name), PLANT.read_text("utf-8")
        (folder / "batch").mkdir()
        for at in range(1000):
            (folder / "batch" / f"plant_{at}.yaml").write_text(text.replace("3000 kW", f"{2000 + at} kW"), "utf-8")
        one, batch = best_times(process(CESTEA, "run", PLANT), process(CESTEA, "run", folder / "batch"), rounds=3)
        rows.append(["1,000 plants of 15 items", f"{batch:.1f} s, {batch / one:.0f} × one `run`"])
        rows.append(
            growth(
                "500; 1,000; 2,000 items of two sources",
                [["run", large_plant(folder, items)] for items in (500, 1000, 2000)],
            )
        )
        rows.append(
            growth("1e6; 1e7 samples", [["montecarlo", PLANT, "--samples", samples] for samples in ("1e6", "1e7")])
        )
    print_table(["Whole process", "Measured"], rows)


if __name__ == "__main__":
    main()
