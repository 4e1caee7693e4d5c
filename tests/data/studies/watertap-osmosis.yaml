# Seawater reverse osmosis without energy recovery: WaterTAP's flowsheet RO_with_energy_recovery (commit 4a26103),
# with the figures of its test and its default costing.
name: Seawater reverse osmosis (WaterTAP)
method: lang
basis: {currency: USD, year: 2018}
economics: {fixed_charge_rate: 10 %, full_load_hours: = 90 % * 8766 h}  # WaterTAP's year has 365.25 days
factors: {operation_and_maintenance: 3 %}
product: {name: water, rate: 0.4954 L/s, report_in: [USD/m3]}
equipment:
  pump: {plant_type: fluid, scale: 9.24 kW, specific_cost: 1.908 USD_2018/W, installation_factor: 2}
  membrane: {plant_type: fluid, scale: 54.3426 m2, specific_cost: 30 USD_2018/m2, installation_factor: 2}
streams:
  electricity: {kind: utility, per_product: 5.1811 kWh/m3, price: 0.07 USD/kWh}
fixed_costs:
  membrane_replacement: {annual_cost: = 20 %/a * equipment.membrane}
scenarios:
  optimized:
    streams.electricity.per_product: 4.026 kWh/m3
    equipment.pump.scale: = streams.electricity.per_product * product.rate
    equipment.membrane.scale: 100.5 m2
