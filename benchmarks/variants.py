"""How long 1,000 variants take, beside one `run`. docs/performance.md has the command and the figures.

The variants differ in three numbers. The exit status is 1 if a command takes more than four times as long as one `run`.
"""

import json
import sys
import tempfile
from pathlib import Path

from timing import CESTEA, HERE, best_times, print_table, process

EXAMPLE = HERE.parent / "plants" / "power-to-methanol.yaml"
MOST_RATIO = 4
GROUPS = {
    "power": ("streams.electricity.price", [f"{20 + 10 * step} EUR/MWh" for step in range(10)]),
    "interest": ("economics.interest_rate", [f"{3 + step} %" for step in range(10)]),
    "hours": ("economics.full_load_hours", [f"{4000 + 450 * step} h" for step in range(10)]),
}
COMMANDS = (("compare",), ("compare", "--format", "json"), ("compare", "--format", "csv"), ("run",))


def main(rounds: int) -> int:
    variants = {
        group: {f"{group}_{at}": {path: value} for at, value in enumerate(values)}
        for group, (path, values) in GROUPS.items()
    }
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.yaml")
        study.write_text(json.dumps({"extends": str(EXAMPLE.resolve()), "variants": variants}), "utf-8")
        rivals = [process(*CESTEA, command, study, *flags) for command, *flags in COMMANDS]
        one, *times = best_times(process(*CESTEA, "run", EXAMPLE), *rivals, rounds=rounds)
    rows = [["`run` of one plant", f"{one:.2f} s", ""]]
    for command, seconds in zip(COMMANDS, times, strict=True):
        rows.append([f"`{' '.join(command)}` of 1,000 variants", f"{seconds:.2f} s", f"{seconds / one:.1f} ×"])
    print_table(["Whole process", "Time", "Ratio"], rows)
    return 0 if max(times) <= MOST_RATIO * one else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 5))
