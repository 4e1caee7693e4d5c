# Methanol from wind, sun and air in Texas. The synthesis gives part of the heat that the air capture needs, and a heat
# pump gives the rest. `cestea dispatch` shows each carrier's year, and `cestea optimize` sizes the plant.
# Costs and weather are from the library (`cestea library show ID`). Other figures name their source or are illustrative.
name: Methanol from air capture
basis: {currency: EUR, year: 2023, technology_year: 2030}
economics: {interest_rate: 7 %, lifetime: 25 a}
product: {name: methanol, rate: 100000 t/a, formula: CH3OH, report_in: [EUR/t, EUR/MWh]}

# The capacities are a first guess, which makes the rate with some margin.
operation:
  generators:
    wind: {capacity: 260 MW, profile: {library: texas-2013, column: wind}}
    solar: {capacity: 320 MW, profile: {library: texas-2013, column: solar}}
  electrolyzer: {capacity: 190 MW, demand: = technology.electrolyzer.electricity}
  hydrogen_storage: {capacity: 30 t}
  converters:
    heat_pump: {makes: heat, capacity: 45 MW, uses: {electricity: 0.4 MWh/MWh}}  # illustrative, for heat at 100 degC
    air_capture:
      makes: co2
      capacity: 21 t/h
      uses: {electricity: = technology.air_capture.capture_electricity, heat: = technology.air_capture.heat}
      carbon: air
    reactor:
      makes: product
      capacity: 15 t/h
      uses: {hydrogen: 0.189 t/t, co2: 1.373 t/t}  # Schorn et al. 2021, Fig. 7; its compressors are left out
      byproducts: {heat: 0.4 MWh/t}  # illustrative: the heat of reaction
      min_load: 20 %  # illustrative
  stores:
    co2_tanks: {carrier: co2, capacity: 1500 t}
  vent: [heat]

equipment:
  wind_farm: {section: Power, technology: wind_onshore, scale: = operation.generators.wind.capacity}
  solar_field: {section: Power, technology: pv_utility, scale: = operation.generators.solar.capacity}
  electrolyzer: {section: Hydrogen, technology: pem_electrolyzer, scale: = operation.electrolyzer.capacity}
  hydrogen_tanks: {section: Hydrogen, technology: h2_storage_tank, scale: = operation.hydrogen_storage.capacity}
  hydrogen_compressor: {section: Hydrogen, technology: h2_compression, scale: = operation.electrolyzer.capacity / operation.electrolyzer.demand}
  # The library's heat pump is one for district heating. A hotter one will cost more.
  heat_pump: {section: CO2, technology: heat_pump_air, scale: = operation.converters.heat_pump.capacity}
  air_capture: {section: CO2, technology: dac_solid, scale: = operation.converters.air_capture.capacity}
  co2_tanks: {section: CO2, technology: co2_terminal, scale: = operation.stores.co2_tanks.capacity}
  synthesis: {section: Methanol, technology: methanol_synthesis, scale: = operation.converters.reactor.capacity}

# Electricity, hydrogen, heat and CO2 are carriers of the operation, and so are no streams.
streams:
  water: {section: Hydrogen, kind: feedstock, per_product: 1.689 t/t, formula: H2O, density: 1000 kg/m3, price: {library: demineralized_water}}
  oxygen: {section: Hydrogen, kind: byproduct, per_product: 1.5 t/t, formula: O2}  # not sold
  waste_water: {section: Methanol, kind: waste, per_product: 0.562 t/t, formula: H2O, density: 1000 kg/m3, price: {library: waste_water}}

scenarios:
  no_heat_recovery:
    operation.converters.reactor.byproducts: null
    operation.converters.heat_pump.capacity: 53 MW
