# A cash flow whose results were computed with BioSTEAM 2.51.19, by derivations/biosteam_cash_flow.py.
name: Cash flow
method: annuity
basis: {currency: USD, year: 2023}
economics: {lifetime: 10 a, working_capital: 10 MUSD}
product: {rate: 36500 t/a, price: 900 USD/t}
equipment:
  plant: {plant_type: turnkey, cost: 100 MUSD}
streams:
  feed: {kind: feedstock, per_product: 1 t/t, price: 200 USD/t}
fixed_costs:
  all: {annual_cost: 3 MUSD}
finance: {discount_rate: 8 %, tax_rate: 25 %, construction: [40 %, 60 %], depreciation: macrs_5}
