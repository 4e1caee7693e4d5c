# The benchmark's plant with every kind of value over time and every key of the cash flow. Every figure is illustrative.
# The same inputs are uncertain, but a price by year is sampled at its last point or by its factor.
extends: plant.yaml
product: {escalation: 2 %, degradation: 0.5 %}
equipment:
  reactor: {lifetime: 12 a}
streams:
  hydrogen: {price: {by_year: {2030: 2500 USD/t, 2040: 2000 USD/t, 2050: 1800 USD/t}}}
  electricity: {price: {by_year: {2030: 60 USD/MWh, 2050: 40 USD/MWh}}}
  co2: {escalation: 3 %}
fixed_costs:
  service: {per_product: 5 USD/t}
  upkeep: {share_of_fci: 2 %, escalation: 1 %}
finance:
  start_year: 2030
  inflation: 2 %
  tax_rate: 25 %
  construction: [30 %, 60 %, 10 %]
  depreciation: [20 %, 32 %, 48 %]
  land: 1 MUSD
  equity: 40 %
  loan: {interest_rate: 5 %, term: 10 a}
  startup: {duration: 0.5 a, revenue: 50 %}
  salvage: 10 %
  decommissioning: 5 %
  replacements:
    overhaul: {share_of_fci: 5 %, every: 8 a}
  credits:
    production: {per_product: 50 USD/t, years: 10, escalation: 2 %}
    investment: {share_of_fci: 30 %, basis_reduction: 50 %}
    grant: {amount: 5 MUSD, taxable: true}
scenarios:
  h2a: {finance.conventions: h2a}
  sam: {finance.conventions: sam}
uncertainty:
  streams.hydrogen.price: null
  streams.hydrogen.price.factor: {triangular: [0.6, 1, 1.4]}
  streams.electricity.price: null
  streams.electricity.price.by_year.2050: {triangular: [20 USD/MWh, 40 USD/MWh, 80 USD/MWh]}
