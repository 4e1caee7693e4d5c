# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 74,154,407 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case l, a constant flow of hydrogen, under an emission limit
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}
operation:
  generators:
    wind: {capacity: 300 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 350 MW, profile: {library: texas-2013, column: solar}}
  converters:
    stack: {makes: product, capacity: 4 t/h, uses: {electricity: 52 MWh/t}}
  stores:
    tank: {carrier: product, capacity: 100 t}
  grid: {price: 45 EUR/MWh, emission_factor: 0.38 t/MWh, emission_limit: 1.5 t/t}
  delivery: constant
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2023/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
