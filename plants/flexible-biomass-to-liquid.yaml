# Fischer-Tropsch liquids from a limited supply of wood. Syngas from wood has too little hydrogen. When power is cheap,
# an electrolyzer adds it, and 90 % of the carbon becomes fuel. Otherwise a shift makes it and CO2 is vented, and 38 % does.
# Costs and power prices are from the library (`cestea library show ID`). Yields and the other prices are illustrative.
name: Power-and-biomass-to-liquid with flexible hydrogen
basis: {currency: EUR, year: 2023, technology_year: 2030}
economics: {interest_rate: 7 %, lifetime: 25 a}
product: {name: FT liquids, rate: 110000 t/a, lhv: 44 MJ/kg, report_in: [EUR/t, EUR/MWh]}

parameters:
  wood_per_syngas: 0.25 t/MWh  # dry wood, at a cold-gas efficiency of 78 %
  wood_feed: = wood_per_syngas * operation.converters.gasifier.capacity

# The capacities are a first guess. `cestea optimize` weighs a larger electrolyzer and synthesis against cheaper hours.
operation:
  markets:
    wood: {carrier: wood, section: Wood, price: 100 EUR/t, capacity: 40 t/h}
  grid:
    section: Electricity
    price: {library: denmark-dk1-2023, column: price}
    surcharge: 10 EUR/MWh
  electrolyzer: {capacity: 240 MW, demand: = technology.electrolyzer.electricity}
  converters:
    gasifier: {makes: raw_syngas, capacity: 160 MW, uses: {wood: = wood_per_syngas}, min_load: 70 %}
    shift: {makes: syngas, capacity: 135 MW, uses: {raw_syngas: 1.19 MWh/MWh}}
    enrichment: {makes: syngas, capacity: 320 MW, uses: {raw_syngas: 0.5 MWh/MWh, hydrogen: 14.5 kg/MWh}}
    ft: {name: FT synthesis, makes: product, capacity: 21 t/h, uses: {syngas: 15 MWh/t}, min_load: 30 %, ramp: 20 %/h}

equipment:
  dryer: {section: Gasification, plant_type: solid, library: sw10_dryer_crusher, scale: = wood_feed * 18.5 MJ/kg}
  gasifier: {section: Gasification, technology: gasifier_entrained_flow, scale: = wood_feed * 18.5 MJ/kg}
  air_separation: {section: Gasification, technology: air_separation_oxygen, scale: = 0.45 * wood_feed}
  gas_cleaning: {section: Gasification, technology: syngas_cleanup, scale: = wood_feed}
  electrolyzer: {section: Hydrogen, technology: alkaline_electrolyzer, scale: = operation.electrolyzer.capacity}
  hydrogen_compressor:
    section: Hydrogen
    technology: h2_compression
    scale: = 14.5 kg/MWh * operation.converters.enrichment.capacity
  # The library has no shift of this size, so only the wash that removes its CO2 is costed. Scope and exponent are assumed.
  co2_removal:
    section: Synthesis
    plant_type: fluid
    library: la09_rectisol
    scope: installed
    scaling_factor: 0.7
    scale: = 0.42 t/MWh * operation.converters.shift.capacity
  synthesis: {section: Synthesis, technology: ft_from_syngas, scale: = operation.converters.ft.capacity}

# A stream may follow any flow of the operation.
streams:
  water: {section: Hydrogen, kind: feedstock, rate: = 10 * operation.hydrogen, density: 1000 kg/m3, price: {library: demineralized_water}}
  slag: {section: Gasification, kind: waste, rate: = 0.015 * operation.markets.wood.purchased, price: {library: slag_disposal}}
