# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 120,938,744 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case m, a constant flow of hydrogen, in three weather years
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}
operation:
  weather_years: [2011, 2013, 2017]
  generators:
    wind: {capacity: 600 MW, profile: {library: spain-2011-2017, column: wind}}
    solar: {capacity: 600 MW, profile: {library: spain-2011-2017, column: solar}}
  converters:
    stack: {makes: product, capacity: 5 t/h, uses: {electricity: 52 MWh/t}}
  stores:
    tank: {carrier: product, capacity: 400 t}
  grid: {price: 200 EUR/MWh, capacity: 10 MW}
  delivery: constant
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2023/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
