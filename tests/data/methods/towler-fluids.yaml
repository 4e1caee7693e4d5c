# An invented plant, which was also costed with OpenPyTEA 3.2.1.
method: towler_sinnott
basis: {currency: USD, year: 2023}
economics: {interest_rate: 9 %, lifetime: 20 a, full_load_hours: = 92 % * 8760 h, working_capital_interest: none}
factors: {overhead_maintenance: 0}
product: {name: solvent, rate: 240 t/d, report_in: [USD/t]}
equipment:
  reactor: {plant_type: fluid, cost: 2400 kUSD, material_factor: 1.3}
  column: {plant_type: fluid, cost: 1650 kUSD, material_factor: 1.3}
  compressor: {plant_type: fluid, cost: 3100 kUSD}
  exchangers: {plant_type: fluid, cost: 920 kUSD}
  furnace: {plant_type: fluid, cost: 1800 kUSD, material_factor: 1.5}
streams:
  feed: {kind: feedstock, rate: 265 t/d, price: 420 USD/t}
  power: {kind: utility, rate: 96 MWh/d, price: 70 USD/MWh}
  steam: {kind: utility, rate: 410 t/d, price: 18 USD/t}
  effluent: {kind: waste, rate: 55 t/d, price: 6 USD/t}
labor: {wage: 38 USD/h, steps: 5}
