# Turton et al., 3rd ed., Example 7.14, second-hand. The tower's and the drum's 5 barg follow from their printed
# pressure factors, 1.681 and 1.513.
name: Column with its exchangers
method: turton
basis: {currency: USD, year: 2001, cost_index: {2001: 397}}
equipment:
  condenser: {plant_type: fluid, correlation: turton.heat_exchanger.floating_head, scale: 170 m2}
  reboiler:
    plant_type: fluid
    correlation: turton.heat_exchanger.floating_head
    scale: 205 m2
    material: CS shell/SS tube
    conditions: {pressure: 18 barg}
  cooler: {plant_type: fluid, correlation: turton.heat_exchanger.double_pipe, scale: 10 m2}
  pumps: {plant_type: fluid, correlation: turton.pump.centrifugal, scale: 5 kW, material: carbon steel, count: 2}
  tower:
    plant_type: fluid
    correlation: turton.tower.tray_or_packed
    sizing: {vessel: {diameter: 2.1 m, height: 23 m, pressure: 5 barg}}
  trays: {plant_type: fluid, correlation: turton.tray.sieve, scale: = pi / 4 * (2.1 m)^2, material: stainless steel, count: 32}
  drum:
    plant_type: fluid
    correlation: turton.vessel.horizontal
    sizing: {vessel: {diameter: 1.8 m, height: 6 m, pressure: 5 barg}}
