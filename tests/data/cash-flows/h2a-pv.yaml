# pyH2A's data/PV_E/Base/PV_E_Base.md. The table beside this file holds what pyH2A 0.0a8 computes.
method: annuity
basis: {currency: USD, year: 2016}
economics: {lifetime: 20 a}
product:
  name: hydrogen
  rate: {by_year: {file: h2a-pv.csv, column: output_kg, unit: kg/a}}
  report_in: [USD/kg]
equipment:
  pv: {plant_type: turnkey, scale: 8250 kW, specific_cost: 818 USD_2016/kW}
  electrolyzer: {plant_type: turnkey, scale: 5500 kW, specific_cost: 784 USD_2016/kW}
streams:
  water: {kind: feedstock, per_product: 1 kg/kg, price: 0.006 USD/kg}
labor: {annual_cost: 62400 USD/a}
fixed_costs:
  upkeep: {share_of_fci: 2 %}
finance:
  conventions: h2a
  start_year: 2020
  discount_rate: 8 %
  inflation: 1.9 %
  tax_rate: 25.74 %
  land: 4633.21875 USD
  equity: 40 %
  loan: {interest_rate: 3.7 %}
  depreciation: macrs_20
  startup: {duration: 1 a, revenue: 75 %}
  replacements:
    stack: {share_of_fci: 40 %, item: electrolyzer, every: 10 a}
  salvage: 10 %
  decommissioning: 10 %
