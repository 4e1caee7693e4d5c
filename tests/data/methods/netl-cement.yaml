# 99 % CO2 capture at a cement plant, with the bare erected costs and the consumption that NETL prints in
# Hughes, Zoelle et al. 2022, Cost of Capturing CO2 from Industrial Sources, section 6.2.
method: netl
basis: {currency: USD, year: 2018}
parameters: {capacity_factor: 85 %}
economics: {lifetime: 30 a, full_load_hours: = capacity_factor * 8760 h, fixed_charge_rate: 5.08 %}
factors: {epc: 17.5 %, project_contingency: 20 %, maintenance: 1.6 %, tasc_factor: 1.054}
product: {name: captured CO2, rate: 136707 kg/h, report_in: [USD/t]}
equipment:
  feedwater: {plant_type: fluid, cost: 16686 kUSD}
  capture: {plant_type: fluid, cost: 137340 kUSD, factors: {process_contingency: 17 %}}
  compression: {plant_type: fluid, cost: 25452 kUSD}
  aftercooler: {plant_type: fluid, cost: 218 kUSD}
  foundations: {plant_type: fluid, cost: 122 kUSD}
  ducts: {plant_type: fluid, cost: 15274 kUSD}
  cooling: {plant_type: fluid, cost: 6811 kUSD}
  electrical: {plant_type: fluid, cost: 13730 kUSD}
  controls: {plant_type: fluid, cost: 3648 kUSD}
  site: {plant_type: fluid, cost: 1148 kUSD}
  buildings: {plant_type: fluid, cost: 90 kUSD}
streams:
  gas: {kind: feedstock, rate: 11625 MMBtu/d, price: 4.42 USD/MMBtu}
  power: {kind: utility, rate: 15910 kW, price: 60 USD/MWh}
  water: {kind: utility, rate: 775 kgal/d, price: 1.90 USD/kgal}
  water_chemicals: {kind: consumable, annual_cost: 440049 USD/a}
  solvent: {kind: consumable, annual_cost: 1215644 USD/a}
  glycol: {kind: consumable, rate: 240 gal/d, price: 6.80 USD/gal}
  spent_glycol: {kind: waste, rate: 240 gal/d, price: 0.35 USD/gal}
  reclaimer_waste: {kind: waste, annual_cost: 8077 USD/a}
  blowdown: {kind: waste, annual_cost: 78627 USD/a}
labor: {annual_cost: = 2.3 * 38.5 USD/h * 1.3 * 8760 h/a}
capital_costs:
  site_land: {amount: 30 kUSD, depreciable: false}
  startup_water: {amount: = 1 a / 12 * variable.water / capacity_factor}
  fuel_stock: {amount: = 1 a / 6 * variable.gas / capacity_factor}
