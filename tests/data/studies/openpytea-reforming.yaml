# Hydrogen by steam reforming: case study 1 of OpenPyTEA (commit 9a9b2fc, MIT).
name: Steam reforming (OpenPyTEA)
method: towler_sinnott
basis: {currency: USD, year: 2024, cost_index: {2024: 800}}
economics: {interest_rate: 9 %, lifetime: 28 a, full_load_hours: 95 %}
factors: {overhead_maintenance: 0}
product: {name: hydrogen, rate: 50 t/d, price: 5.5 USD/kg, report_in: [USD/kg]}
correlations:
  motor: {unit: kW, money: USD_2003, cost: = 6.567 + 116.02 * size^0.921, citation: "Ulrich 2003, in OpenPyTEA"}
  reactor: {unit: kg, money: USD_2010, cost: = 12760 + 37.4 * size^0.85, citation: OpenPyTEA}
equipment:  # OpenPyTEA dates Towler's costs at the mean CEPCI of 2010, and the book at that of January
  feed_compressor: &compressor {plant_type: fluid, correlation: towler.compressor.centrifugal, cost_index: 550.8, scale: 945 kW}
  product_compressor: {<<: *compressor, scale: 491 kW}
  feed_motor: {plant_type: electrical, correlation: motor, scale: 1050 kW}
  product_motor: {plant_type: electrical, correlation: motor, scale: 545.56 kW}
  cooler: &exchanger {plant_type: fluid, correlation: towler.heat_exchanger.u_tube_shell_and_tube, cost_index: 550.8, scale: 191.47 m2}
  exchanger_1: {<<: *exchanger, scale: 31.87 m2, material_factor: 1.3}
  exchanger_2: {<<: *exchanger, scale: 22.74 m2, material_factor: 1.3}
  exchanger_3: {<<: *exchanger, scale: 107.19 m2, material_factor: 1.3}
  reformer: &reactor {plant_type: fluid, correlation: reactor, scale: 160 kg, material_factor: 1.3}
  high_temperature_shift: {<<: *reactor, scale: 376.54 kg}
  low_temperature_shift: {<<: *reactor, scale: 3822.92 kg}
  furnace: {plant_type: fluid, correlation: towler.furnace.cylindrical, cost_index: 550.8, scale: 33.26 MW, material_factor: 1.3}
  pump: {plant_type: fluid, correlation: towler.pump.single_stage_centrifugal, cost_index: 550.8, scale: 5.16 L/s}
  adsorber: {plant_type: fluid, cost: 284692.37 USD_1994}
streams:
  methane: {kind: feedstock, rate: 219936 kg/d, price: 0.40 USD/kg}
  electricity: {kind: utility, rate: 38293.44 kWh/d, price: 0.05 USD/kWh}
  cooling_water: {kind: utility, rate: 485344.08 kg/d, price: 0.00024592 USD/kg}
  co2: {kind: emission, rate: 602991.36 kg/d, price: 0.075 USD/kg}
labor: {wage: 38.11 USD/h, steps: 11}
finance:
  conventions: openpytea
  construction: [30 %, 60 %, 10 %]
  ramp_up: [40 %, 80 %]
