# The benchmark's plant: 15 items and 9 uncertain inputs. Every figure is illustrative.
# peer.py turns it into the same plant for OpenPyTEA, so it keeps to what both tools can express.
name: Benchmark
method: towler
basis: {currency: USD, year: 2023}
economics: {interest_rate: 8 %, lifetime: 25 a, full_load_hours: 8000 h, capital_factor: 1}
product: {name: methanol, rate: 100000 t/a, price: 900 USD/t}
equipment:
  feed_compressor: {plant_type: fluid, scale: 3000 kW, correlation: towler.compressor.centrifugal}
  recycle_compressor: {plant_type: fluid, scale: 800 kW, correlation: towler.compressor.centrifugal}
  hydrogen_compressor: {plant_type: fluid, scale: 1500 kW, correlation: towler.compressor.reciprocating}
  feed_heater: {plant_type: fluid, scale: 400 m2, correlation: towler.heat_exchanger.u_tube_shell_and_tube}
  effluent_cooler: {plant_type: fluid, scale: 800 m2, correlation: towler.heat_exchanger.u_tube_shell_and_tube}
  condenser: {plant_type: fluid, scale: 600 m2, correlation: towler.heat_exchanger.floating_head_shell_and_tube}
  reboiler: {plant_type: fluid, scale: 300 m2, correlation: towler.heat_exchanger.u_tube_kettle_reboiler}
  reactor: {plant_type: fluid, scale: 120000 kg, correlation: towler.pressure_vessel.vertical_carbon_steel}
  column: {plant_type: fluid, scale: 60000 kg, correlation: towler.pressure_vessel.vertical_carbon_steel}
  separator: {plant_type: fluid, scale: 20000 kg, correlation: towler.pressure_vessel.horizontal_carbon_steel}
  reflux_drum: {plant_type: fluid, scale: 4000 kg, correlation: towler.pressure_vessel.horizontal_carbon_steel}
  reflux_pump: {plant_type: fluid, scale: 20 L/s, correlation: towler.pump.single_stage_centrifugal}
  product_pump: {plant_type: fluid, scale: 5 L/s, correlation: towler.pump.single_stage_centrifugal}
  product_tank: {plant_type: fluid, scale: 5000 m3, correlation: towler.tank.floating_roof}
  cooling_tower: {plant_type: fluid, scale: 900 L/s, correlation: towler.utility.cooling_tower_and_pumps}
streams:
  hydrogen: {kind: feedstock, rate: 18900 t/a, price: 2500 USD/t}
  co2: {kind: feedstock, rate: 137300 t/a, price: 70 USD/t}
  electricity: {kind: utility, rate: 42000 MWh/a, price: 60 USD/MWh}
  cooling_water: {kind: utility, rate: 26000000 m3/a, price: 0.1 USD/m3}
labor: {steps: 3, wage: 40 USD/h}
scenarios:
  cash_flow:
    finance: {tax_rate: 25 %, construction: [30 %, 60 %, 10 %]}
uncertainty:
  economics.capital_factor: {triangular: [0.7, 1, 1.3]}
  economics.interest_rate: {triangular: [5 %, 8 %, 11 %]}
  labor.wage: {triangular: [30 USD/h, 40 USD/h, 50 USD/h]}
  streams.hydrogen.price: {triangular: [1500 USD/t, 2500 USD/t, 3500 USD/t]}
  streams.co2.price: {triangular: [30 USD/t, 70 USD/t, 150 USD/t]}
  streams.electricity.price: {triangular: [40 USD/MWh, 60 USD/MWh, 100 USD/MWh]}
  streams.cooling_water.price: {triangular: [0.05 USD/m3, 0.1 USD/m3, 0.2 USD/m3]}
  streams.hydrogen.rate: {triangular: [18900 t/a, 18900 t/a, 20000 t/a]}
  product.price: {triangular: [700 USD/t, 900 USD/t, 1100 USD/t]}
