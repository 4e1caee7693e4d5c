# Fischer-Tropsch liquids from wood and electrolytic hydrogen, which turns most of the carbon into product.
# The electrolyzer's oxygen replaces the air separation unit.
# Costs are from the library (`cestea library show ID`). Flows, yields, wood and power prices and uncertainties
# are illustrative.
name: Power-and-biomass-to-FT
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 7 %, lifetime: 25 a, full_load_hours: 7500 h}  # CESTEA's base case

parameters:
  dry_wood: 40 t/h  # dry and ash-free
  wood_lhv: 18.5 MJ/kg
  moisture: 35 %
  carbon_to_liquids: 90 %
  gasifier_oxygen: = 0.45 * dry_wood
  wet_wood: = dry_wood / (1 - moisture)
  syngas: = 1.4 * dry_wood
  # Atom balances, with wood as CH1.44O0.66 and the liquids as CH2.13.
  carbon: = dry_wood / 24.02 kg/kmol
  liquids: = carbon_to_liquids * carbon * 14.158 kg/kmol
  water_formed: = (0.66 - 2 * (1 - carbon_to_liquids)) * carbon + gasifier_oxygen / 15.999 kg/kmol
  hydrogen: = ((2.13 * carbon_to_liquids - 1.44) / 2 * carbon + water_formed) * 2.016 kg/kmol
  electrolysis_power: = 52.4 kWh/kg * hydrogen
  synthesis_feed: = 3 * liquids  # with its recycle

product: {name: FT liquids, rate: = liquids, formula: CH2.13, lhv: 44 MJ/kg, report_in: [EUR/t, EUR/MWh, EUR/l_DE]}

# Where a library row states no scope or exponent, the ones beside it are our assumption.
equipment:
  handling: {name: Wood yard, section: Pretreatment, plant_type: solid, scale: = wet_wood, library: idr_storage}
  chipper: {name: Chipper, section: Pretreatment, plant_type: solid, scale: = wet_wood, library: ol_chipper}
  dryer:
    name: Dryer and crusher
    section: Pretreatment
    plant_type: solid
    scale: = dry_wood * wood_lhv
    library: sw10_dryer_crusher
  gasifier:
    name: Entrained-flow gasifier
    section: Gasification
    plant_type: solid_fluid
    scale: = dry_wood * wood_lhv
    library: vliet09_ef
    scope: installed
  syngas_cooler:
    name: Syngas cooler
    section: Gasification
    plant_type: solid_fluid
    scale: = syngas
    library: la09_syngas_cooler
    scope: installed
    scaling_factor: 0.7
  electrolyzer:
    name: PEM electrolyzer
    section: Electrolysis
    plant_type: electrolyzer
    scale: = electrolysis_power
    stack: pem_2020
    sources:
      boehm: {library: boehm20_pem, measure: electric input}
      dea: {library: dea_pem_100}
      doe: {library: doe24_pem}
  acid_gas_removal:
    name: Rectisol wash
    section: Gas cleaning
    plant_type: fluid
    scale: = syngas
    library: la09_rectisol
    scope: installed
    scaling_factor: 0.7
  synthesis:
    name: FT synthesis
    section: Synthesis
    plant_type: fluid
    scale: = synthesis_feed
    library: la09_ft
    scope: installed
    scaling_factor: 0.7
  upgrading:
    name: Reformer, shift and refining
    section: Synthesis
    plant_type: fluid
    scale: = synthesis_feed
    library: la09_ft_upgrading
    scope: installed
    scaling_factor: 0.7
  steam_turbine:
    name: Steam turbine, for own use
    section: Power
    plant_type: fluid
    scale: = 0.07 * dry_wood * wood_lhv
    sources:
      hamelinck: {library: hf02_steam_turbine}
      humbird: {library: hum11_turbogenerator}

streams:
  wood: {section: Wood, kind: feedstock, rate: = dry_wood, formula: CH1.44O0.66, lhv: = wood_lhv, price: 20 EUR/MWh, transport: 10 %}
  moisture: {name: Moisture in the wood, section: Wood, kind: feedstock, rate: = wet_wood - dry_wood, formula: H2O, price: 0 EUR/t}
  ash: {name: Ash in the wood, section: Wood, kind: feedstock, rate: = 0.015 * dry_wood, formula: SiO2, price: 0 EUR/t}
  electricity: {section: Electricity, kind: utility, rate: = electrolysis_power, price: 60 EUR/MWh}
  water: {section: Electrolysis, kind: feedstock, rate: = 8.936 * hydrogen, formula: H2O, density: 1 t/m3, price: {library: demineralized_water}}
  oxygen: {section: Electrolysis, kind: byproduct, rate: = 7.936 * hydrogen - gasifier_oxygen, formula: O2}  # not sold
  dryer_vapor: {section: Pretreatment, kind: emission, rate: = wet_wood - dry_wood, formula: H2O}
  co2: {name: CO2 vented, section: Gas cleaning, kind: emission, rate: = (1 - carbon_to_liquids) * carbon * 44.01 kg/kmol, formula: CO2}
  waste_water: {section: Synthesis, kind: waste, rate: = water_formed * 18.015 kg/kmol, formula: H2O, density: 1 t/m3, price: {library: waste_water}}
  slag: {section: Gasification, kind: waste, rate: = 0.015 * dry_wood, formula: SiO2, price: {library: slag_disposal}}
  cooling_water: {section: Synthesis, kind: utility, rate: = 120 m3/t * dry_wood, price: {library: cooling_water}}

catalysts:
  reverse_shift_catalyst: {section: Synthesis, library: rwgs, gas_flow: = 2500 Nm3/t * dry_wood}
  ft_catalyst: {name: FT catalyst, section: Synthesis, library: ft, gas_flow: = 3000 Nm3/t * dry_wood}

uncertainty:
  streams.wood.price: {triangular: [12 EUR/MWh, 20 EUR/MWh, 35 EUR/MWh]}
  economics.full_load_hours: {pert: [6000 h, 7500 h, 8000 h]}
  streams.electricity.price: {triangular: [40 EUR/MWh, 60 EUR/MWh, 100 EUR/MWh]}
