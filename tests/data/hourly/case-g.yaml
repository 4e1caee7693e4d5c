# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 94,054,713 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case g, methanol from air capture, with heat integration
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: methanol, rate: 100000 t/a}
operation:
  generators:
    wind: {capacity: 300 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 350 MW, profile: {library: texas-2013, column: solar}}
  converters:
    stack: {makes: hydrogen, capacity: 4 t/h, uses: {electricity: 52 MWh/t}}
    heat_pump: {makes: heat, capacity: 30 MW, uses: {electricity: 0.4 MWh/MWh}}
    dac: {makes: co2, capacity: 22 t/h, uses: {electricity: 0.3 MWh/t, heat: 1.5 MWh/t}}
    reactor: {makes: product, capacity: 15 t/h, uses: {hydrogen: 0.19 t/t, co2: 1.37 t/t}, byproducts: {heat: 0.4 MWh/t}, min_load: 30 %}
  stores:
    tank: {carrier: hydrogen, capacity: 40 t}
    co2_tank: {carrier: co2, capacity: 2000 t}
    hot_water: {carrier: heat, capacity: 300 MWh, loss: 0.1 %/h, efficiency: 95 %, duration: 8 h}
  vent: [heat]
equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500000 EUR_2023/MW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700000 EUR_2023/MW}
  stack: {plant_type: turnkey, scale: = operation.converters.stack.capacity, specific_cost: 78000000 EUR_2023/(t/h)}
  heat_pump: {plant_type: turnkey, scale: = operation.converters.heat_pump.capacity, specific_cost: 700000 EUR_2023/MW}
  dac: {plant_type: turnkey, scale: = operation.converters.dac.capacity, specific_cost: 5000000 EUR_2023/(t/h)}
  reactor: {plant_type: turnkey, scale: = operation.converters.reactor.capacity, specific_cost: 6000000 EUR_2023/(t/h)}
  tank: {plant_type: turnkey, scale: = operation.stores.tank.capacity, specific_cost: 500000 EUR_2023/t}
  co2_tank: {plant_type: turnkey, scale: = operation.stores.co2_tank.capacity, specific_cost: 2500 EUR_2023/t}
  hot_water: {plant_type: turnkey, scale: = operation.stores.hot_water.capacity, specific_cost: 10000 EUR_2023/MWh}
