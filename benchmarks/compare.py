"""cestea beside OpenPyTEA, on one plant in one run. docs/performance.md has the command and the figures."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import peer
from timing import CESTEA, HERE, PLANT, best_times, print_table, process, program

from cestea_cli.costing.build import build_plant
from cestea_cli.plant.reading.overrides import open_document
from cestea_cli.studies.sweep import SweepData, parse_axis
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo

MILLION = 1_000_000


def simulate(scenarios: list[str], lines: list[str]) -> None:
    MonteCarlo(build_plant(open_document(str(PLANT), scenarios)), lines).run(MILLION, seed=1)


def draw() -> None:
    generator = np.random.default_rng(1)
    for spread in peer.PLANT["uncertainty"].values():
        generator.triangular(*map(peer.number, spread["triangular"]), MILLION)


def sweep() -> None:
    document = open_document(str(PLANT))
    options = ("streams.electricity.price=30..90 USD/MWh:1000", "equipment.feed_compressor.scale=1..60 MW:1000")
    for _ in SweepData(document, [parse_axis(document, option) for option in options], ["lcop"]).chunks():
        pass


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        peer.write_inputs(folder)
        theirs = process(
            program("openpytea"),
            "plant",
            folder / "plant.json",
            folder / "out.json",
            "--equipment",
            folder / "equipment.json",
        )
        run, peer_run = best_times(process(*CESTEA, "run", PLANT), theirs, rounds=10)
        process(sys.executable, HERE / "peer.py", folder)()
        rates = json.loads((folder / "rates.json").read_text())
    lcop, draws, cash_flow, points = best_times(
        lambda: simulate([], ["lcop"]),
        draw,
        lambda: simulate(["cash_flow"], ["lcop", "npv", "roi", "payback"]),
        sweep,
        rounds=5,
    )

    def rate_row(label: str, seconds: float, theirs: float, what: str) -> list[str]:
        return [
            label,
            f"{MILLION / seconds:,.0f} {what}/s",
            f"{theirs:,.0f} {what}/s",
            f"{MILLION / seconds / theirs:,.0f} × as fast",
        ]

    print_table(
        ["", "cestea", "Against", "Ratio"],
        [
            ["`run`, whole process", f"{run:.2f} s", f"{peer_run:.2f} s", f"{peer_run / run:.1f} × as fast"],
            [
                "Monte Carlo, LCOP only, 1e6 samples",
                f"{lcop:.3f} s",
                f"{draws:.3f} s for NumPy's draws",
                f"{lcop / draws:.1f} × the time",
            ],
            rate_row("Monte Carlo with a 25-year cash flow", cash_flow, rates["samples"], "samples"),
            rate_row("Sweep of 1e6 points, evaluation", points, rates["points"], "points"),
        ],
    )


if __name__ == "__main__":
    main()
