"""What a loan that is sized to a DSCR costs in Monte Carlo. docs/performance.md has the command and the figures.

The exit status is 1 if a case samples at less than 0.4 times the rate of the same plant without the loan.
"""

import sys

from over_time import CASH_FLOW, ROUNDS, SAMPLES, cpu_seconds
from timing import print_row, print_table

LEAST_RATIO = 0.4
# The lines of both plants, further lines of the one with the loan, and the scenarios of both.
CASES = {
    "LCOP, NPV, ROI and payback; debt and DSCR": (CASH_FLOW, ["debt", "dscr_min"], []),
    "NPV under `sam`; debt and DSCR": (["npv"], ["debt", "dscr_min"], ["sam"]),
    "Minimum selling price": (["msp"], [], []),
    "The same under `sam`": (["msp"], [], ["sam"]),
}


def main() -> int:
    print_table(["Samples a second", "No loan", "Sized loan", "Ratio"], [])
    ratios = []
    for label, (lines, of_loan, scenarios) in CASES.items():
        plants = [([*scenarios, "without_loan"], lines), (scenarios, [*lines, *of_loan])]
        rounds = [[cpu_seconds("debt.yaml", *plant) for plant in plants] for _ in range(ROUNDS)]
        plain, sized = (SAMPLES / min(times) for times in zip(*rounds, strict=True))
        ratios.append(sized / plain)
        print_row([label, f"{round(plain, -4):,.0f}", f"{round(sized, -4):,.0f}", f"{sized / plain:.2f}"])
    return int(min(ratios) < LEAST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
