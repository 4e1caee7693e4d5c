# Methanol from wind and sun in Texas, with no grid. `cestea dispatch` shows its year, and `cestea optimize` sizes it.
# Costs and weather are from the library (`cestea library show ID`). Other figures name their source or are illustrative.
name: Islanded methanol on wind and sun
basis: {currency: EUR, year: 2023, technology_year: 2030}
economics: {interest_rate: 7 %, lifetime: 25 a}

product:
  name: methanol
  rate: 100000 t/a  # without a rate, the plant makes what gives the least LCOP
  formula: CH3OH
  report_in: [EUR/t, EUR/MWh]

# The capacities are a first guess, which just makes the rate.
operation:
  generators:
    wind: {capacity: 200 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 250 MW, profile: {library: texas-2013, column: solar}}
  battery: {capacity: 20 MWh, duration: 4 h, efficiency: 90 %}  # keeps the synthesis powered through calm nights
  electrolyzer: {capacity: 200 MW, demand: = technology.electrolyzer.electricity}
  hydrogen_storage: {capacity: 40 t}
  synthesis:
    capacity: 15 t/h
    hydrogen: 0.189 t/t  # Schorn et al. 2021, Fig. 7
    electricity: 0.556 MJ/kg  # the same
    min_load: 30 %  # illustrative

# Each capacity is priced here, so that a change to it changes the cost.
equipment:
  wind_farm: {section: Power, technology: wind_onshore, scale: = operation.generators.wind.capacity}
  solar_field: {section: Power, technology: pv_utility, scale: = operation.generators.solar.capacity}
  battery: {section: Power, technology: battery_li_ion, scale: = operation.battery.capacity}
  electrolyzer: {section: Hydrogen, technology: pem_electrolyzer, scale: = operation.electrolyzer.capacity}
  hydrogen_tanks: {section: Hydrogen, technology: h2_storage_tank, scale: = operation.hydrogen_storage.capacity}
  hydrogen_compressor: {section: Hydrogen, technology: h2_compression, scale: = operation.electrolyzer.capacity / operation.electrolyzer.demand}
  synthesis: {section: Methanol, technology: methanol_synthesis, scale: = operation.synthesis.capacity}

# Streams per product follow the output. Electricity is no stream: operation supplies it.
streams:
  co2: {section: Methanol, kind: feedstock, per_product: 1.373 t/t, formula: CO2, price: 80 EUR/t}  # price illustrative
  water: {section: Hydrogen, kind: feedstock, per_product: 1.689 t/t, formula: H2O, density: 1000 kg/m3, price: {library: demineralized_water}}
  oxygen: {section: Hydrogen, kind: byproduct, per_product: 1.5 t/t, formula: O2}  # not sold
  waste_water: {section: Methanol, kind: waste, per_product: 0.562 t/t, formula: H2O, density: 1000 kg/m3, price: {library: waste_water}}

scenarios:  # illustrative; the last two lower LCOP only once the plant is sized for them, as by `optimize -s flexible`
  flat_out:
    product.rate: null
  flexible:
    operation.synthesis.min_load: 10 %
  weak_grid:
    operation.grid: {capacity: 20 MW, price: 70 EUR/MWh}

uncertainty:  # illustrative; none of these changes the dispatch, so a million samples take seconds
  streams.co2.price: {triangular: [40 EUR/t, 80 EUR/t, 200 EUR/t]}
  economics.interest_rate: {uniform: [5 %, 10 %]}
