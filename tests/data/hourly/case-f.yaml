# Round costs for testing. PyPSA 1.4.0 with HiGHS 1.16.1 finds a least annual cost of 125,781,746 EUR.
# The capacities are first guesses. Without interest, a tenth of each specific cost falls due in a year.
name: Case f, hydrogen at a constant rate, on hourly prices
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0 %, lifetime: 10 a}
product: {name: hydrogen, rate: 20000 t/a}

operation:
  grid:
    price: {library: denmark-dk1-2023, column: price}
    surcharge: 25 EUR/MWh
  electrolyzer: {capacity: 220 MW, demand: 52 kWh/kg}
  hydrogen_storage: {capacity: 150 t}
  delivery: constant

equipment:
  electrolyzer: {plant_type: turnkey, scale: = operation.electrolyzer.capacity, specific_cost: 1500 EUR_2023/kW}
  hydrogen_storage: {plant_type: turnkey, scale: = operation.hydrogen_storage.capacity, specific_cost: 500 EUR_2023/kg}
