# An invented plant that uses every key of the cash flow, and every way for a value to change over time.
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 7 %, lifetime: 20 a, full_load_hours: 6000 h}
product:
  name: hydrogen
  rate: 1 t/h
  degradation: 0.5 %
  price: {by_year: {2030: 12 EUR/kg, 2045: 9 EUR/kg}}
  escalation: 1 %
equipment:
  cells:
    plant_type: electrolyzer
    sources: {low: {cost: 40 MEUR}, high: {cost: 60 MEUR}}
    stack: {share: 30 %, lifetime: 50000 h}
  membranes: {plant_type: fluid, cost: 2 MEUR, lifetime: 6 a}
streams:
  power: {kind: utility, per_product: 52 MWh/t, price: {by_year: {2030: 70 EUR/MWh, 2050: 40 EUR/MWh}}}
  water: {kind: feedstock, rate: 15 t/h, price: 2 EUR/t, escalation: 3 %}
labor: {annual_cost: 1 MEUR/a}
fixed_costs:
  service: {per_product: 5 EUR/t}
  upkeep: {share_of_fci: 2 %, item: cells, escalation: 1 %}
finance:
  start_year: 2030
  discount_rate: 8 %
  inflation: 2 %
  tax_rate: 25 %
  construction: [40 %, 60 %]
  depreciation: [20 %, 32 %, 48 %]
  land: 1 MEUR
  equity: 40 %
  loan: {interest_rate: 5 %, term: 3 a}
  startup: {duration: 0.5 a, revenue: 50 %, variable_cost: 75 %}
  salvage: 10 %
  decommissioning: 3 MEUR
  replacements:
    overhaul: {cost: 3 MEUR, every: 8 a}
    lining: {share_of_fci: 1 %, years: [2, 2032]}
  credits:
    production: {per_product: 1 EUR/kg, years: 3, escalation: 2 %}
    investment: {share_of_fci: 30 %, basis_reduction: 50 %}
    grant: {amount: 10 MEUR, taxable: true}
scenarios:
  h2a: {finance.conventions: h2a}
  sam: {finance.conventions: sam}
