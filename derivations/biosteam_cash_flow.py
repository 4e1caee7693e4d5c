"""What BioSTEAM computes for the plant of tests/data/cash-flow.yaml. It uses nothing of cestea.

python3 -m venv peer && peer/bin/pip install biosteam==2.51.19 thermosteam==0.51.17
peer/bin/python derivations/biosteam_cash_flow.py > tests/data/cash-flow.biosteam.json
"""

import json

import biosteam as bst

FCI, WORKING_CAPITAL, FIXED_COST = 100e6, 10e6, 3e6
TONNES_PER_DAY, DAYS = 100, 365
FEED_PRICE, PRODUCT_PRICE = 0.2, 0.9  # USD/kg


class Plant(bst.Unit):
    """Passes its feed through, and costs the whole FCI."""

    def _run(self) -> None:
        self.outs[0].copy_like(self.ins[0])

    def _cost(self) -> None:
        self.baseline_purchase_costs["Plant"] = FCI
        self.F_BM["Plant"] = 1


class CashFlow(bst.TEA):
    def _FOC(self, FCI: float) -> float:
        return FIXED_COST


def figures() -> dict[str, object]:
    bst.settings.set_thermo(["Water"])
    feed = bst.Stream("feed", Water=TONNES_PER_DAY * 1000 / 24, units="kg/hr", price=FEED_PRICE)
    product = bst.Stream("product", price=PRODUCT_PRICE)
    system = bst.System("system", path=[Plant("plant", ins=feed, outs=product)])
    system.simulate()
    tea = CashFlow(
        system,
        IRR=0.08,
        duration=(2025, 2035),
        depreciation="MACRS5",
        income_tax=0.25,
        operating_days=DAYS,
        lang_factor=None,
        construction_schedule=(0.4, 0.6),
        startup_months=0,
        startup_FOCfrac=1,
        startup_VOCfrac=1,
        startup_salesfrac=1,
        WC_over_FCI=WORKING_CAPITAL / FCI,
        finance_interest=0,
        finance_years=0,
        finance_fraction=0,
    )
    return {
        "biosteam": bst.__version__,
        "flows": [round(flow, 2) for flow in tea.cashflow_array],
        "npv": round(tea.NPV, 2),
        "irr": round(tea.solve_IRR(), 7),
        "msp": round(tea.solve_price(product) * 1000, 4),
    }


if __name__ == "__main__":
    print(json.dumps(figures()))
