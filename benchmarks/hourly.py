"""`cestea optimize` beside PyPSA with HiGHS, on six hourly years: whole process, by processor time.

PyPSA takes a quarter of an hour, so its figures are kept in hourly_peer.json. `--peer` measures them again.
docs/performance.md has the figures.
"""

import argparse
import compileall
import json
import sys
import tempfile
from pathlib import Path

from hourly_cases import CASES
from timing import CESTEA, HERE, print_row, print_table, process

PLANTS = HERE.parent / "tests" / "data" / "hourly"
KEPT = HERE / "hourly_peer.json"
ROUNDS = 3


def measure_peer(name: str, answer: Path) -> dict[str, float]:
    usage = process(sys.executable, HERE / "hourly_peer.py", name, answer)()
    cost = float(answer.read_text())
    return {"cpu_seconds": round(usage.cpu_seconds, 1), "megabytes": round(usage.megabytes), "cost": round(cost)}


def compared(name: str, peer: dict[str, float], answer: Path) -> list[str]:
    run = process(*CESTEA, "optimize", PLANTS / f"case-{name}.yaml", "--output", answer)
    own = min(run() for _ in range(ROUNDS))
    cost = json.loads(answer.read_text())["after"] * CASES[name].amount
    return [
        f"{name}: {CASES[name].about}",
        f"{own.cpu_seconds:.1f} s, {own.megabytes:.0f} MB",
        f"{peer['cpu_seconds']:.0f} s, {peer['megabytes']:.0f} MB",
        f"{peer['cpu_seconds'] / own.cpu_seconds:.0f} ×",
        f"{abs(cost / peer['cost'] - 1):.0e}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", default="".join(CASES), help="their letters, such as cde")
    parser.add_argument("--peer", action="store_true", help="run PyPSA too, and keep its figures")
    options, peers = parser.parse_args(), json.loads(KEPT.read_text())
    compileall.compile_dir(HERE.parent / "cestea_cli", quiet=1)  # as pip did for PyPSA
    print_table(["Case", "cestea", "PyPSA", "As fast", "Annual costs differ by"], [])
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        for name in options.cases:
            if options.peer:
                peers[name] = measure_peer(name, answer)
                KEPT.write_text(json.dumps(peers, indent=2) + "\n")
            print_row(compared(name, peers[name], answer))


if __name__ == "__main__":
    main()
