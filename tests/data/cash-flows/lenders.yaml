# An invented plant that uses capital by item, owner's costs, costs that follow the price, and a loan sized to a DSCR.
method: netl
basis: {currency: EUR, year: 2023}
economics:
  interest_rate: 7 %
  lifetime: 15 a
  full_load_hours: {by_year: {1: 50 %, 6: 85 %}}
  capital_recovery: per_item
  construction_time: 30 months
  working_capital: = 1 a / 12 * vcop
product: {name: hydrogen, rate: 1 t/h, price: 6500 EUR/t, escalation: 1 %}
equipment:
  cells:
    plant_type: electrolyzer
    sources: {low: {cost: 30 MEUR}, high: {cost: 40 MEUR}}
    lifetime: 9 a
    stack: {share: 20 %, lifetime: 30000 h}
    factors: {process_contingency: 15 %}
  battery: {plant_type: turnkey, cost: 8 MEUR, lifetime: 45000 h, interest_rate: 9 %, construction_time: 1 a, depreciation: macrs_5}
streams:
  power: {kind: utility, per_product: 52 MWh/t, price: 45 EUR/MWh}
  solvent: {kind: consumable, annual_cost: 200 kEUR/a}
  heat: {kind: byproduct, per_product: 5 MWh/t, price: = product.price * 0.002 t/MWh}
labor: {annual_cost: 1 MEUR/a}
fixed_costs:
  royalty: {share_of_revenue: 3 %}
capital_costs:
  first_fill: {amount: = 0.5 a * variable.solvent, returned: true}
finance:
  inflation: 2 %
  tax_rate: 25 %
  ramp_up: [60 %, 90 %]
  land: 1 MEUR
  replacements_are: depreciated
  loan: {interest_rate: 5 %, term: 12 a, grace: 1 a, dscr: 2.5, max_share: 90 %}
  credits:
    investment: {share_of_fci: 30 %, item: battery, years: 3, basis_reduction: 50 %}
