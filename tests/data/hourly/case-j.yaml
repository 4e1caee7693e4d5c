# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 85,597,443 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case j, fuel from a limited supply of wood, with optional hydrogen
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: fuel, rate: 70000 t/a}
operation:
  converters:
    gasifier: {makes: syngas, capacity: 170 MW, uses: {biomass: 0.26 t/MWh}, min_load: 70 %}
    stack: {makes: hydrogen, capacity: 2 t/h, uses: {electricity: 50 MWh/t}}
    plain: {makes: product, capacity: 5 t/h, uses: {syngas: 22 MWh/t}}
    enriched: {makes: product, capacity: 10 t/h, uses: {syngas: 10 MWh/t, hydrogen: 0.3 t/t}}
  stores:
    tank: {carrier: hydrogen, capacity: 20 t}
  markets:
    wood: {carrier: biomass, price: 110 EUR/t, capacity: 40 t/h}
  grid: {price: {library: denmark-dk1-2023, column: price, factor: 0.7}, surcharge: 5 EUR/MWh}
equipment:
  gasifier: {plant_type: turnkey, scale: = operation.converters.gasifier.capacity, specific_cost: 1800000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 40000000 EUR_2023/(t/h)}
  plain: {plant_type: turnkey, scale: = operation.converters.plain.capacity, specific_cost: 5000000 EUR_2023/(t/h)}
  enriched: {plant_type: turnkey, scale: = operation.converters.enriched.capacity, specific_cost: 5000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
