"""`cestea optimize` beside PyPSA with HiGHS, on the hourly reference cases: whole process, by processor time.

PyPSA takes over half an hour, so its figures are recorded in hourly_peer.json (cases a to f) and in
hourly_networks_peer.json (g to m). `--peer` measures them again. `--release` also times another cestea on a to f.
`--years` shows how time and memory grow with the weather years. docs/performance.md has the figures.
"""

import argparse
import compileall
import json
import sys
import tempfile
from dataclasses import asdict
from pathlib import Path

import numpy as np
from hourly_cases import CASES
from timing import CESTEA, HERE, print_row, print_table, process

PLANTS = HERE.parent / "tests" / "data" / "hourly"
NETWORKS = {
    "g": "Air capture with heat",
    "h": "Part-load curve",
    "i": "Ramp limit",
    "j": "Power and biomass",
    "k": "Monthly matching",
    "l": "Emission limit",
    "m": "Three weather years",
}
ROUNDS = 3


def as_plain_data(name: str) -> dict[str, object]:
    """Return the networks of a case, and the yearly cost of a unit of each capacity."""
    from cestea_cli.api.plants import document_of
    from cestea_cli.costing.build import build_plant

    plant = build_plant(document_of(PLANTS / f"case-{name}.yaml"))
    parts, totals, years = plant.operation.parts, plant.operation.totals, []
    costs = {
        id: plant.ledger[f"fci.{block.id}"].mean / 10 / parts.capacity(id).mean for id, block in parts.sized.items()
    }
    for network in totals.networks():
        year = asdict(network) | {"carriers": network.carriers, "amount": totals.amount.mean}
        for plain, part in zip(year["converters"], network.converters, strict=True):
            flows = part.outputs | {carrier: -part.least_use(carrier) for carrier in part.inputs}
            plain["pieces"] = [(1.0, flows)]
            for carrier, curve in part.curves.items():
                pieces = zip(np.diff(curve.loads), curve.slopes, strict=True)
                plain["pieces"] = [(width, flows | {carrier: -slope}) for width, slope in pieces]
        years.append(year)
    return {"costs": costs, "years": years}


def measure_peer(name: str, answer: Path) -> dict[str, float]:
    arguments = [HERE / "hourly_peer.py", name]
    if name in NETWORKS:
        arguments = [HERE / "hourly_networks_peer.py", answer.with_name("case.json")]
        arguments[1].write_text(json.dumps(as_plain_data(name), default=lambda values: np.array(list(values)).tolist()))
    usage = process(sys.executable, *arguments, answer)()
    cost = float(answer.read_text())
    return {"cpu_seconds": round(usage.cpu_seconds, 1), "megabytes": round(usage.megabytes), "cost": round(cost)}


def compared(name: str, peer: dict[str, float], answer: Path, release: str | None) -> list[str]:
    arguments = "optimize", PLANTS / f"case-{name}.yaml", "--output", answer
    programs = [*([(release,)] if release and name in CASES else []), CESTEA]
    usages = [[process(*program, *arguments, folder=answer.parent)() for program in programs] for _ in range(ROUNDS)]
    *released, own = map(min, zip(*usages, strict=True))
    cost = json.loads(answer.read_text())["lines"]["tcop"]["after"]
    return [
        f"{name}: {NETWORKS.get(name) or CASES[name].about}",
        f"{own.cpu_seconds:.1f} s, {own.megabytes:.0f} MB",
        f"{peer['cpu_seconds']:.0f} s, {peer['megabytes']:.0f} MB",
        f"{peer['cpu_seconds'] / own.cpu_seconds:.0f} ×",
        f"{abs(cost / peer['cost'] - 1):.0e}",
        *(f"{own.cpu_seconds / each.cpu_seconds:.2f}" for each in released),
    ]


def print_growth() -> None:
    print_table(["Weather years of case m", "optimize"], [])
    for count in (1, 2, 4, 7):
        years = f"operation.weather_years={list(range(2011, 2011 + count))}"
        usage = process(*CESTEA, "optimize", PLANTS / "case-m.yaml", "--set", years, "--format", "json")()
        print_row([str(count), f"{usage.cpu_seconds:.1f} s, {usage.megabytes:.0f} MB"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", default="".join([*CASES, *NETWORKS]), help="their letters, such as cde")
    parser.add_argument("--peer", action="store_true", help="run PyPSA too, and record its figures")
    parser.add_argument("--release", help="the program of another version of cestea")
    parser.add_argument("--years", action="store_true", help="measure one to seven weather years instead")
    options = parser.parse_args()
    compileall.compile_dir(HERE.parent / "cestea_cli", quiet=1)  # as pip did for PyPSA
    if options.years:
        print_growth()
        return
    headers = ["Case", "cestea", "PyPSA, recorded", "As fast", "Annual costs differ by"]
    print_table([*headers, "Time over the release's"] if options.release else headers, [])
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.json")
        for name in options.cases:
            recorded = HERE / ("hourly_networks_peer.json" if name in NETWORKS else "hourly_peer.json")
            peers = json.loads(recorded.read_text())
            if options.peer:
                peers[name] = measure_peer(name, answer)
                recorded.write_text(json.dumps(peers, indent=2) + "\n")
            print_row(compared(name, peers[name], answer, options.release))


if __name__ == "__main__":
    main()
