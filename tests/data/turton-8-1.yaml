# Turton et al., 3rd ed., Examples 8.1 and 8.2. Nothing is escalated, so the year does not matter.
name: Nitric acid
method: turton
basis: {currency: USD, year: 2006}
product: {name: nitric acid, rate: 92000 t/a}
equipment:
  plant: {plant_type: turnkey, cost: 11.0 MUSD}
streams:
  raw_materials: {kind: feedstock, per_product: 1 t/t, price: = 7950000 USD / 92000 t}
  waste_treatment: {kind: waste, per_product: 1 t/t, price: = 1000000 USD / 92000 t}
  utilities: {kind: utility, per_product: 1 t/t, price: = 356000 USD / 92000 t}
labor: {annual_cost: 300000 USD}
scenarios:
  operators: {labor: {annual_cost: null, steps: 11, particulate_steps: 0}}
