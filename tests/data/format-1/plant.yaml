# Uses each block of format 1. The figures are illustrative.
format: 1
extends: base.yaml
name: Format 1
factors: {overhead: 60 %}
parameters: {tank_volume: 40 m3}
correlations:
  tank: {unit: m3, min: 1, max: 50, money: USD_2020, cost: = 1000 * size^0.5, citation: illustrative}
product:
  price: 2600 EUR/t
  bands: {cheap: {max: 600 EUR/t}, dear: {}}
equipment:
  from: items.csv
  tank: {plant_type: fluid, correlation: tank, scale: = tank_volume}
  capture: {plant_type: turnkey, library: fasihi19_dac_solid, scale: 1 t/h}
  blower:
    plant_type: fluid
    correlation: towler.compressor.centrifugal
    sizing:
      compressor: {flow: 100 kmol/h, inlet_pressure: 1 bar, outlet_pressure: 30 bar, heat_capacity_ratio: 1.29}
fixed_costs:
  rent: {annual_cost: 1 MEUR}
delivery: {cost: 20 EUR/t}
results:
  capital_per_tonne: {formula: = fci / production}
finance: {discount_rate: 8 %, tax_rate: 30 %, construction: [40 %, 60 %], depreciation: macrs_7}
screening: {steps: 4, conversion: 0.9}
uncertainty:
  parameters.tank_volume: {uniform: [20 m3, 50 m3]}
expect:
  lcop: {max: 5000 EUR/t}
scenarios:
  short: {economics.lifetime: 20 a}
