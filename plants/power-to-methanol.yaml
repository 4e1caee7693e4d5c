# Methanol from PEM electrolysis and direct air capture.
# Costs are from the library (`cestea library show ID`). Every other figure names its source or is illustrative.
name: Power-to-methanol with direct air capture
basis: {currency: EUR, year: 2023}  # money of other years and currencies is brought to this

economics:
  interest_rate: 7 %  # these three are CESTEA's base case
  lifetime: 25 a
  full_load_hours: 7500 h

# A value that starts with = is a formula, and its units are checked.
parameters:
  output: 10 t/h  # illustrative
  hydrogen: = 0.189 * output  # Schorn et al. 2021, Fig. 7
  co2: = 1.373 * output  # the same
  electrolysis_demand: 52.4 kWh/kg  # as in the library's acevedo23_ael_50; illustrative for PEM
  electrolysis_power: = electrolysis_demand * hydrogen
  methanol_lhv: 19.9 MJ/kg

product:
  name: methanol
  rate: = output
  formula: CH3OH
  lhv: = methanol_lhv
  report_in: [EUR/t, EUR/MWh]
  replaces: {name: fossil methanol, emission_factor: {library: comparator_methanol}, price: 400 EUR/t}  # price illustrative

equipment:
  electrolyzer:
    name: PEM electrolyzer
    section: Hydrogen
    plant_type: electrolyzer  # picks the ratio factors from purchased cost to FCI
    scale: = electrolysis_power
    stack: pem_2020
    sources:  # min, mean and max are taken over these
      boehm: {library: boehm20_pem, measure: electric input}
      dea: {library: dea_pem_100}
      doe: {library: doe24_pem}
  hydrogen_buffer:
    name: Hydrogen buffer
    section: Hydrogen
    plant_type: turnkey  # its cost is its FCI
    scale: = hydrogen * 1 h * 33.33 kWh/kg  # one hour; illustrative
    library: dea_h2_tank
    max_scale: 16.7 MWh  # larger buffers are built of parallel tanks
    scaling_factor: 1
  air_capture:
    name: Direct air capture
    section: Carbon dioxide
    plant_type: turnkey
    scale: = co2
    library: fasihi19_dac_solid
  co2_compressor:
    name: CO2 compressor
    section: Carbon dioxide
    plant_type: fluid
    correlation: towler.compressor.centrifugal
    sizing:  # stages and power follow from the gas; 30 bar is Schorn's feed pressure
      compressor: {flow: = co2 / 44.01 kg/kmol, inlet_pressure: 1 bar, outlet_pressure: 30 bar, heat_capacity_ratio: 1.29}
  synthesis:
    name: Synthesis and distillation
    section: Methanol
    plant_type: fluid
    sources:  # on different bases, so each has its own scale
      dea: {library: dea_meoh, scale: = output * methanol_lhv}
      martin: {library: h2i_meoh, scale: = output, scaling_factor: 1}  # its source scales it linearly

streams:
  electricity:
    section: Electricity
    kind: utility
    # Synthesis: 0.556 MJ/kg (Schorn). Air capture with a heat pump: 0.8 MWh/t, illustrative.
    rate: = electrolysis_power + 0.556 MJ/kg * output + 0.8 MWh/t * co2 + sizing.co2_compressor.power
    price: 60 EUR/MWh  # illustrative
    emission_factor: {library: grid_swe}  # Sweden's grid
  # With formulas, the mass and element balances are checked.
  water: {section: Hydrogen, kind: feedstock, rate: = 8.937 * hydrogen, formula: H2O, density: 1000 kg/m3, price: {library: demineralized_water}}
  co2_from_air: {name: CO2 from air, section: Carbon dioxide, kind: feedstock, rate: = co2, formula: CO2, carbon: air, price: 0 EUR/t}
  oxygen: {section: Hydrogen, kind: byproduct, rate: = 7.937 * hydrogen, formula: O2}  # not sold, as CESTEA advises
  waste_water: {section: Methanol, kind: waste, per_product: 0.562 t/t, formula: H2O, density: 1000 kg/m3, price: {library: waste_water}}
  cooling_water: {section: Methanol, kind: utility, per_product: 300 m3/t, price: {library: cooling_water}}  # illustrative amount

catalysts:
  methanol_catalyst: {section: Methanol, library: methanol, gas_flow: = 12000 Nm3/t * output, bed_density: 1200 kg/m3}  # both illustrative

# Run one with --scenario NAME; compare with `cestea diff plant.yaml plant.yaml:NAME`. All are illustrative.
scenarios:
  cheap_power:
    streams.electricity.price: 35 EUR/MWh
  part_load:
    economics.full_load_hours: 5000 h
  outlook_2050:
    streams.electricity.price: 40 EUR/MWh
    economics.interest_rate: 5 %
    economics.full_load_hours: 6000 h
    parameters.electrolysis_demand: 47.6 kWh/kg
    equipment.electrolyzer.stack: pem_2050
    equipment.electrolyzer.sources: {boehm: {library: boehm20_2050_high}, dea: null, doe: null}
  financed:
    product.price: 2400 EUR/t
    finance: {discount_rate: 8 %, tax_rate: 30 %, construction: [40 %, 60 %]}

# For `cestea sensitivity` and `cestea montecarlo`. All are illustrative.
uncertainty:
  streams.electricity.price: {triangular: [40 EUR/MWh, 60 EUR/MWh, 100 EUR/MWh]}
  economics.full_load_hours: {pert: [5500 h, 7500 h, 8000 h]}
  economics.interest_rate: {uniform: [5 %, 10 %]}
  parameters.electrolysis_demand: {normal: [52.4 kWh/kg, 2 kWh/kg], min: 47 kWh/kg}
  equipment.air_capture.specific_cost: {lognormal: [730 EUR_2020/(t/a), 200 EUR_2020/(t/a)]}
