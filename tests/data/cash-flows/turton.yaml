# Turton et al., Examples 10.1 to 10.3. The table beside this file, in MUSD, is a separate calculation from the inputs.
method: annuity
basis: {currency: USD, year: 2023}
economics: {lifetime: 10 a, working_capital: 30 MUSD}
product: {rate: 75000 t/a, price: 1000 USD/t}
equipment:
  plant: {plant_type: turnkey, cost: 150 MUSD}
fixed_costs:
  manufacture: {annual_cost: 30 MUSD/a}
finance:
  conventions: turton
  discount_rate: 10 %
  tax_rate: 45 %
  construction: [60 %, 40 %]
  land: 10 MUSD
  salvage: 10 MUSD
  depreciation: macrs_5
