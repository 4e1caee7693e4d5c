# Fuels from sunlight by solid-oxide electrolysis, costed after the supplement to Huang et al. 2023.
# As written it makes methanol; the scenarios make methane and gasoline, and `hourly` runs any of them on a year of sun.
# The supplement prints no flows or sizes, so ALL OF THEM ARE ILLUSTRATIVE. Cost functions, catalysts, gas
# velocities, the two prices and the gasoline yields are the supplement's.
name: Solar fuels (after Huang et al. 2023)
method: bare_module
basis: {currency: EUR, year: 2017}
economics: {interest_rate: 7 %, lifetime: 20 a, full_load_hours: 6500 h}

parameters:
  soe_power: 50 MW
  hydrogen: = soe_power / 37 kWh/kg
  hydrogen_moles: = hydrogen / 2.016 kg/kmol
  hydrogen_per_co2: 3
  co2_moles: = hydrogen_moles / hydrogen_per_co2
  methanol: = co2_moles * 32.042 kg/kmol
  output: = methanol
  water_formed: = co2_moles * 18.015 kg/kmol
  synthesis_pressure: 70 bar
  loop_gas: = 4 * (hydrogen_moles + co2_moles)  # with its recycle
  loop_volume: = loop_gas * 8.314 J/(mol*K) * 533 K / synthesis_pressure
  tower_power: = 1.1 * soe_power
  mirrors: = 13 m2/kW * tower_power

product: {name: methanol, rate: = output, formula: CH3OH, lhv: 19.9 MJ/kg, report_in: [EUR/MWh, EUR/kg]}

equipment:
  site: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.site, scale: = tower_power}
  heliostats: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.heliostats, scale: = mirrors}
  tower:
    section: Solar tower
    plant_type: solar_tower
    correlation: huang.solar.tower
    scale: 170 m
    conditions: {receiver_height: 18 m, heliostat_height: 12 m}
  receiver: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.receiver, scale: = mirrors / 1100}
  power_block: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.power_block, scale: = tower_power}
  balance_of_plant: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.balance_of_plant, scale: = tower_power}
  thermal_storage: {section: Solar tower, plant_type: solar_tower, correlation: huang.solar.storage, scale: = tower_power * 12 h / 41 %}
  land: {section: Solar tower, plant_type: turnkey, correlation: huang.solar.land, scale: = 5 * mirrors}
  pv: {name: Photovoltaics, section: Photovoltaics, plant_type: turnkey, correlation: huang.pv.system, scale: = soe_power, conditions: {share: 60 %}}
  soe:
    name: Solid-oxide electrolyzer
    section: Electrolysis
    plant_type: electrolyzer
    correlation: huang.soe.system
    sizing: {soe: {power: = soe_power, current_density: 0.8 A/cm2, cell_voltage: 1.29 V}}
  steam_heater: {section: Electrolysis, plant_type: fluid, correlation: huang.heater.electric, scale: = 0.03 * soe_power}
  water_pump:
    section: Electrolysis
    plant_type: fluid
    correlation: huang.pump.centrifugal
    sizing: {pump: {flow: = 8.936 * hydrogen / 1 t/m3, inlet_pressure: 1 bar, outlet_pressure: 15 bar, efficiency: 70 %}}
  co2_compressor:
    name: CO2 compressor
    section: Synthesis
    plant_type: fluid
    correlation: huang.compressor.centrifugal
    sizing: {compressor: {flow: = co2_moles, inlet_pressure: 1 bar, outlet_pressure: = synthesis_pressure, heat_capacity_ratio: 1.29}}
  hydrogen_compressor:
    section: Synthesis
    plant_type: fluid
    correlation: huang.compressor.centrifugal
    sizing: {compressor: {flow: = hydrogen_moles, inlet_pressure: 15 bar, outlet_pressure: = synthesis_pressure}}
  reactor:
    section: Synthesis
    plant_type: fluid
    correlation: huang.reactor.jacketed
    material: stainless steel
    sizing: {reactor: {flow: = loop_volume, pressure: = synthesis_pressure, velocity: 0.317 m/s, open_area: 0.92, aspect_ratio: 1.62}}
  flash_drum:
    section: Synthesis
    plant_type: fluid
    correlation: huang.vessel.vertical
    sizing: {flash_drum: {flow: = 0.5 * loop_volume, pressure: = synthesis_pressure}}
  column:
    section: Synthesis
    plant_type: fluid
    correlation: huang.vessel.vertical
    material: stainless steel
    sizing: {packed_column: {flow: = methanol + water_formed, stages: 16, pressure: 1.2 bar}}
  packing:
    section: Synthesis
    plant_type: fluid
    correlation: huang.packing.tower
    material: 304 stainless steel
    count: = sizing.column.units
    scale: = sizing.column.height
    conditions: {diameter: = sizing.column.diameter}
  exchangers:
    section: Heat integration
    plant_type: fluid
    correlation: huang.heat_exchanger.network
    conditions: {pressure_factor: 1.2}
    sizing:
      heat_network:
        min_approach: 10 K
        streams:
          cell_outlet: {supply: 750 degC, target: 40 degC, duty: = 0.11 * soe_power, coefficient: 100 W/(m2*K)}
          reaction: {supply: 260 degC, target: 260 degC, side: hot, duty: = 0.06 * soe_power, coefficient: 1000 W/(m2*K)}
          boiling: {supply: 198 degC, target: 198 degC, side: cold, duty: = 0.14 * soe_power, coefficient: 3000 W/(m2*K)}
          superheating: {supply: 198 degC, target: 540 degC, duty: = 0.05 * soe_power, coefficient: 150 W/(m2*K)}
        hot_utility: {supply: 565 degC, target: 290 degC, coefficient: 2000 W/(m2*K)}  # molten salt
        cold_utility: {supply: 20 degC, target: 30 degC, coefficient: 2000 W/(m2*K)}

streams:
  water: {section: Electrolysis, kind: feedstock, rate: = 8.936 * hydrogen, formula: H2O, price: 10 EUR/t}
  co2: {name: CO2, section: Carbon dioxide, kind: feedstock, rate: = co2_moles * 44.01 kg/kmol, formula: CO2, price: 40 EUR/t}
  solar_power: {section: Solar tower, kind: utility, rate: = tower_power, price: 0 EUR/MWh}  # paid for as equipment
  oxygen: {section: Electrolysis, kind: byproduct, rate: = 7.936 * hydrogen, formula: O2}
  process_water: {section: Synthesis, kind: waste, rate: = water_formed, formula: H2O}

catalysts:
  methanol_catalyst: {section: Synthesis, library: huang_methanol, output: = methanol}

scenarios:
  methane:
    parameters:
      hydrogen_per_co2: 4
      output: = co2_moles * 16.043 kg/kmol
      water_formed: = 2 * co2_moles * 18.015 kg/kmol
      synthesis_pressure: 15 bar
      loop_gas: = hydrogen_moles + co2_moles
    product: {name: methane, formula: CH4, lhv: 50 MJ/kg}
    equipment: {hydrogen_compressor: null, column: null, packing: null}
    equipment.reactor.sizing.reactor: {velocity: 0.5 m/s, temperature: 533 K, ghsv: 2400 1/h, open_area: null, aspect_ratio: null}
    catalysts:
      methanol_catalyst: null
      nickel_catalyst: {section: Synthesis, library: huang_methanation, bed_volume: = sizing.reactor.bed_volume}
  methanol: {}
  gasoline:
    parameters.output: = 0.389 * methanol
    product: {name: gasoline, formula: C7H15, lhv: 44.6 MJ/kg}  # heptane with some olefins
    equipment.dme_reactor:
      name: DME reactor
      section: Gasoline
      plant_type: fluid
      correlation: huang.vessel.vertical
      material: stainless steel
      sizing: {reactor: {flow: = co2_moles * 8.314 J/(mol*K) * 570 K / 23 bar, pressure: 23 bar, velocity: 0.2 m/s, aspect_ratio: 1.62}}
    equipment.gasoline_reactors:
      section: Gasoline
      plant_type: fluid
      correlation: huang.vessel.vertical
      material: stainless steel
      count: 3  # one regenerates while two run
      sizing:
        reactor: {flow: = 2 * co2_moles * 8.314 J/(mol*K) * 680 K / 22 bar, pressure: 22 bar, velocity: 0.2136 m/s, open_area: 0.92, aspect_ratio: 1.62}
    streams:
      lpg: {name: LPG, section: Gasoline, kind: byproduct, rate: = 0.014 * methanol, formula: C4H10}
      gasoline_water: {section: Gasoline, kind: waste, rate: = 0.562 * methanol, formula: H2O}
      purge: {section: Gasoline, kind: emission, rate: = 0.035 * methanol, formula: C}  # the rest of the carbon, as coke and purge gas
    catalysts:
      dme_catalyst: {name: DME catalyst, section: Gasoline, library: huang_dme, output: = 0.719 * methanol}
      gasoline_catalyst: {section: Gasoline, library: huang_gasoline, output: = 0.389 * methanol}
  # The sun of each hour sets the output, in place of 6500 h. Combine it with a product, as in methane+hourly.
  # The library has no direct irradiance, so the mirrors follow the profile of PV that tracks the sun.
  hourly:
    economics.full_load_hours: null
    product.rate: null
    streams.solar_power: null
    operation:
      generators:
        pv:
          name: Photovoltaics
          capacity: = soe_power * equipment.pv.conditions.share
          profile: {library: texas-2013, column: solar}
        tower:  # half of the light on the mirrors becomes heat, counted here as the 41 % of power that it gives
          name: Solar tower
          capacity: = mirrors * 1 kW/m2 * 50 % * 41 %
          profile: {library: texas-2013, column: solar}
      # The molten salt, likewise as power. It takes up all that the receiver gives.
      battery: {name: Thermal storage, capacity: = tower_power * 12 h, duration: 4 h, efficiency: 99 %}
      electrolyzer: {capacity: = soe_power, demand: = soe_power / hydrogen}
      synthesis: {capacity: = output, hydrogen: = hydrogen / output, electricity: = (tower_power - soe_power) / output}
