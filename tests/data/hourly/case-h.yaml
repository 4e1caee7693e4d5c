# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 96,488,075 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case h, a constant flow of hydrogen, with a part-load curve
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}
operation:
  generators:
    wind: {capacity: 300 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 400 MW, profile: {library: texas-2013, column: solar}}
  converters:
    stack: {makes: product, capacity: 5 t/h, uses: {electricity: {at_load: {25 %: 46 MWh/t, 60 %: 49 MWh/t, 100 %: 55 MWh/t}}}}
  stores:
    tank: {carrier: product, capacity: 250 t}
  delivery: constant
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2023/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
