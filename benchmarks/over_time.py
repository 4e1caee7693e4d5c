"""What values over time and a full cash flow cost in Monte Carlo. docs/performance.md has the command and the figures.

The exit status is 1 if a plant that uses all of them samples at less than a third of the plain plant's rate.
"""

import sys
import time

from timing import HERE, print_row, print_table

from cestea_cli.costing.build import build_plant
from cestea_cli.plant.reading.overrides import open_document
from cestea_cli.studies.uncertainty.montecarlo import MonteCarlo

SAMPLES, ROUNDS, LEAST_RATIO = 1_000_000, 3, 1 / 3
CASH_FLOW = ["lcop", "npv", "roi", "payback"]
# The lines, then the scenarios of the plain plant and of the one that uses everything.
CASES = {
    "LCOP": (["lcop"], [], []),
    "LCOP, NPV, ROI and payback": (CASH_FLOW, ["cash_flow"], []),
    "The same under `h2a`": (CASH_FLOW, ["cash_flow"], ["h2a"]),
    "Minimum selling price": (["msp"], ["cash_flow"], []),
    "The same under `sam`": (["msp"], ["cash_flow"], ["sam"]),
}


def cpu_seconds(file: str, scenarios: list[str], lines: list[str]) -> float:
    study = MonteCarlo(build_plant(open_document(str(HERE / file), scenarios)), lines)
    start = time.process_time()
    study.run(SAMPLES, seed=1)
    return time.process_time() - start


def main() -> int:
    print_table(["Samples a second", "Plain", "With everything", "Ratio"], [])
    ratios = []
    for label, (lines, *scenarios) in CASES.items():
        plants = list(zip(("plant.yaml", "over_time.yaml"), scenarios, strict=True))
        rounds = [[cpu_seconds(*plant, lines) for plant in plants] for _ in range(ROUNDS)]
        plain, full = (SAMPLES / min(times) for times in zip(*rounds, strict=True))
        ratios.append(full / plain)
        print_row([label, f"{round(plain, -4):,.0f}", f"{round(full, -4):,.0f}", f"{full / plain:.2f}"])
    return int(min(ratios) < LEAST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
