# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 80,751,614 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case c, methanol, with a weak grid
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0 %, lifetime: 10 a}
product: {name: methanol, rate: 100000 t/a}

operation:
  generators:
    wind: {capacity: 300 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 400 MW, profile: {library: texas-2013, column: solar}}
  grid: {capacity: 40 MW, price: 70 EUR/MWh}
  electrolyzer: {capacity: 220 MW, demand: 52 kWh/kg}
  hydrogen_storage: {capacity: 50 t}
  synthesis: {capacity: 15 t/h, hydrogen: 0.195 t/t, electricity: 0.5 MWh/t, min_load: 30 %}

equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500 EUR_2023/kW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700 EUR_2023/kW}
  electrolyzer: {plant_type: turnkey, scale: = operation.electrolyzer.capacity, specific_cost: 1500 EUR_2023/kW}
  hydrogen_storage: {plant_type: turnkey, scale: = operation.hydrogen_storage.capacity, specific_cost: 500 EUR_2023/kg}
  synthesis: {plant_type: turnkey, scale: = operation.synthesis.capacity, specific_cost: 6 MEUR_2023/(t/h)}
