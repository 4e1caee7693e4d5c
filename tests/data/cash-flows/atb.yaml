# 1 kW of dedicated biopower in NREL's 2024 Annual Technology Baseline (github.com/NREL/ATB-calc): Market, Moderate.
# The credit and the construction shares were worked back from the published factors.
# The table beside this file is a separate calculation of the cash flow at the published LCOE of 2030.
method: annuity
basis: {currency: USD, year: 2022}
parameters:
  overnight: 4160.949522 USD
  debt: 0.5444535692
  credit: 27.5 USD/MWh
  tax: 25.74 %
  on_debt: = 0.4 * 1.065^0.5 + 0.3 * 1.065^1.5 + 0.2 * 1.065^2.5 + 0.1 * 1.065^3.5
  on_equity: = 0.4 * 1.125^0.5 + 0.3 * 1.125^1.5 + 0.2 * 1.125^2.5 + 0.1 * 1.125^3.5
economics:
  lifetime: 30 a
  full_load_hours: = 60 % * 8760 h
  capital_factor: = 0.8 * on_debt + 0.2 * on_equity
product: {name: power, rate: 1 kW, report_in: [USD/MWh]}
equipment:
  plant: {plant_type: turnkey, cost: = overnight + 100 USD}
streams:
  fuel: {kind: feedstock, per_product: 13.5 MMBtu/MWh, price: 5.449635 USD/MMBtu}
fixed_costs:
  fixed: {annual_cost: 163.66602 USD/a}
  variable: {per_product: 5.24664 USD/MWh}
finance:
  conventions: atb
  discount_rate: = debt * 8 % * (1 - tax) + (1 - debt) * 10.5 %
  inflation: 2.5 %
  tax_rate: = tax
  depreciation: macrs_5
  credits: {production: {per_product: = credit, years: 10}}
scenarios:
  "2022":
    parameters: {overnight: 4829.860171 USD, debt: 0.6941964828, credit: 0 USD/MWh}
    finance.inflation: 0.0273897273
  "2023":
    parameters: {overnight: 4663.223634 USD, debt: 0.5596454871}
    finance.inflation: 0.0255554837
  "2050":
    parameters: {overnight: 3587.868464 USD, debt: 0.5223116994}
