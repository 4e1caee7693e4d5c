# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 71,793,765 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case a, hydrogen as it is made, off the grid
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0 %, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}

operation:
  generators:
    wind: {capacity: 300 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 400 MW, profile: {library: texas-2013, column: solar}}
  electrolyzer: {capacity: 220 MW, demand: 52 kWh/kg}

equipment:
  wind: {plant_type: turnkey, scale: = operation.generators.wind.capacity, specific_cost: 1500 EUR_2023/kW}
  solar: {plant_type: turnkey, scale: = operation.generators.solar.capacity, specific_cost: 700 EUR_2023/kW}
  electrolyzer: {plant_type: turnkey, scale: = operation.electrolyzer.capacity, specific_cost: 1500 EUR_2023/kW}
