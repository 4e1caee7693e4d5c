# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 76,854,160 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case i, ammonia, with a ramp limit
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: ammonia, rate: 100000 t/a}
operation:
  generators:
    wind: {capacity: 250 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 300 MW, profile: {library: texas-2013, column: solar}}
  converters:
    stack: {makes: hydrogen, capacity: 4 t/h, uses: {electricity: 52 MWh/t}}
    reactor: {makes: product, capacity: 15 t/h, uses: {hydrogen: 0.178 t/t, electricity: 0.6 MWh/t}, min_load: 20 %, ramp: 1 %/h}
  stores:
    tank: {carrier: hydrogen, capacity: 60 t}
  grid: {price: 120 EUR/MWh, capacity: 15 MW}
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2023/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2023/(t/h)}
  reactor: {plant_type: turnkey, scale: = operation.converters.reactor.capacity, specific_cost: 6000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
