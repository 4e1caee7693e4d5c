# A site with its own wind and solar farms, and no grid.
operation:
  generators:
    wind: {capacity: 1300 MW}
    solar: {capacity: 600 MW}
  battery: {capacity: 800 MWh}
equipment:
  wind: {section: Power, technology: wind_onshore, scale: = operation.generators.wind.capacity}
  solar: {section: Power, technology: pv_utility_tracking, scale: = operation.generators.solar.capacity}
  battery: {section: Power, technology: battery_li_ion, scale: = operation.battery.capacity}
