# What all variants share. A route adds the synthesis, and a site adds the power and the distance to Rotterdam.
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 7 %, lifetime: 25 a}  # illustrative
factors: {operation_and_maintenance: 3 %}  # illustrative

parameters:  # all illustrative
  co2_price: 100 EUR/t  # biogenic, at the gate
  wood_price: 110 EUR/t  # dry
  naphtha_price: 800 EUR/t

product:
  name: kerosene
  rate: 80 kt/a
  formula: C12H26
  lhv: 44 MJ/kg
  density: 780 kg/m3
  report_in: [EUR/t, EUR/L, EUR/MWh]

operation:
  electrolyzer: {capacity: 650 MW, demand: = technology.electrolyzer.electricity}
  hydrogen_storage: {capacity: 1500 t}
  synthesis: {capacity: 12 t/h, min_load: 50 %}  # illustrative

equipment:
  electrolyzer: {section: Hydrogen, technology: alkaline_electrolyzer, scale: = operation.electrolyzer.capacity, stack: {share: 30 %, lifetime: 80000 h}}  # the stack is illustrative
  cavern: {section: Hydrogen, technology: h2_storage_cavern, scale: = operation.hydrogen_storage.capacity}

streams:
  water: {section: Hydrogen, kind: feedstock, per_product: = 10 * operation.synthesis.hydrogen, price: 2 EUR/t, emission_factor: 0}  # illustrative

delivery: {rate: {library: liquid_fuel_shipping}}
