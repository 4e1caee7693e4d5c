# An invented plant. The table openpytea.csv is from OpenPyTEA 3.2.1 at its default factors and ramps, with 14 years.
method: towler_sinnott
basis: {currency: USD, year: 2024}
economics: {interest_rate: 8 %, lifetime: 12 a, full_load_hours: 90 %}
factors: {overhead_maintenance: 0}
product: {name: solvent, rate: 100 t/d, price: 1150 USD/t}
equipment:
  unit: {plant_type: fluid, cost: 10 MUSD}
streams:
  feed: {kind: feedstock, rate: 120 t/d, price: 300 USD/t}
labor: {annual_cost: 940800 USD/a}
finance:
  conventions: openpytea
  fixed_costs_from: operation             # these two are as in version 3.2.1
  interest_on_working_capital: left_out
  tax_rate: 25 %
  depreciation_period: 10 a
  construction: [30 %, 60 %, 10 %]
  ramp_up: [40 %, 80 %]
