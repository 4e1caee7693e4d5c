"""How the time of `run` grows with the number of plants in a supply chain. docs/performance.md has the figures.

Each plant buys from the one before it and from a shared power plant, and ships its product. The exit status is 1 if ten
plants take more than twice the processor time of one, or if the time per added plant doubles from 10 to 100.
"""

import sys
import tempfile
from pathlib import Path

import yaml
from timing import CESTEA, print_table, process

SIZES = (1, 10, 30, 100)
ROUNDS = 5


def one_plant(number: int) -> dict:
    """Return a plant of five items, costed by the CESTEA method, with its emissions and one leg."""
    item = {"plant_type": "fluid", "reference_scale": "80 kt/a", "scaling_factor": 0.7, "scale": "= product.rate"}
    feed = {"supplier": f"plant_{number - 1}"} if number > 1 else {"price": "100 EUR/t", "emission_factor": "0.1 t/t"}
    leg = {"distance": "100 km", "rate": "0.03 EUR/(t*km)", "loss": "0.1 %", "emission_factor": "30 g/(t*km)"}
    return {
        "product": {"name": f"product {number}"},
        "equipment": {f"item_{at}": item | {"reference_cost": f"{at} MEUR_2020"} for at in range(1, 6)},
        "streams": {
            "feed": {"kind": "feedstock", "per_product": "1 t/t", **feed},
            "power": {"kind": "utility", "per_product": "0.1 MWh/t", "supplier": "wind"},
        },
        "delivery": {"legs": {f"truck_{number}": leg}},
    }


def chain_of(size: int) -> dict:
    main = {"basis": {"currency": "EUR", "year": 2023}, **one_plant(max(1, size - 1))}
    main["product"]["rate"] = "100 kt/a"
    if size == 1:
        main["streams"]["power"] = {"kind": "utility", "per_product": "0.1 MWh/t", "price": "50 EUR/MWh"}
        return main
    farm = {"plant_type": "turnkey", "specific_cost": "400 EUR_2023/(MWh/a)", "scale": "= product.rate"}
    wind = {"method": "annuity", "product": {"name": "electricity"}, "equipment": {"farm": farm}}
    return main | {"suppliers": {"wind": wind} | {f"plant_{at}": one_plant(at) for at in range(1, size - 1)}}


class WithoutAliases(yaml.SafeDumper):
    def ignore_aliases(self, _data: object) -> bool:
        return True


def main(rounds: int) -> int:
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for size in SIZES:
            file = Path(folder, f"chain-{size}.yaml")
            file.write_text(yaml.dump(chain_of(size), Dumper=WithoutAliases, sort_keys=False))
            run = process(*CESTEA, "run", file)
            seconds[size] = min(run().cpu_seconds for _ in range(rounds))
    added = {size: (seconds[size] - seconds[1]) / (size - 1) for size in SIZES[1:]}
    print_table(
        ["Plants", "Processor time", "Against one plant", "Per added plant"],
        [
            [
                str(size),
                f"{time:.2f} s",
                f"{time / seconds[1]:.2f} ×",
                f"{added[size] * 1000:.1f} ms" if size > 1 else "",
            ]
            for size, time in seconds.items()
        ],
    )
    return int(seconds[10] > 2 * seconds[1] or added[100] > 2 * added[10])


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else ROUNDS))
