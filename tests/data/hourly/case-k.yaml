# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 120,865,014 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case k, a constant flow of hydrogen, under monthly matching
method: annuity
basis: {currency: EUR, year: 2024}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}
operation:
  generators:
    wind: {capacity: 500 MW, profile: {library: germany-2024, column: wind}}
    solar: {capacity: 400 MW, profile: {library: germany-2024, column: solar}}
  converters:
    stack: {makes: product, capacity: 4 t/h, uses: {electricity: 52 MWh/t}}
  stores:
    tank: {carrier: product, capacity: 100 t}
  grid: {price: {library: germany-2024, column: price}, surcharge: 25 EUR/MWh, sale_price: = operation.grid.price, capacity: 150 MW, matching: monthly}
  delivery: constant
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2024/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2024/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2024/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2024/t}
