# Fischer-Tropsch liquids from wood, by entrained-flow gasification.
# Costs are from the library (`cestea library show ID`). Flows, yields, uncertainties, the prices of wood and
# diesel, and the wood's emission factor are illustrative.
name: Biomass-to-FT
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 7 %, lifetime: 25 a, full_load_hours: 7500 h}  # CESTEA's base case

parameters:
  dry_wood: 40 t/h  # dry and ash-free
  wood_lhv: 18.5 MJ/kg
  moisture: 35 %
  carbon_to_liquids: 32 %
  gasifier_oxygen: = 0.45 * dry_wood
  wet_wood: = dry_wood / (1 - moisture)
  syngas: = 1.4 * dry_wood
  # Atom balances, with wood as CH1.44O0.66 and the liquids as CH2.13.
  carbon: = dry_wood / 24.02 kg/kmol
  liquids: = carbon_to_liquids * carbon * 14.158 kg/kmol
  water_formed: = (1.44 - 2.13 * carbon_to_liquids) / 2 * carbon
  # For the gasifier, and for burning the tail gas.
  oxygen_from_air: = ((2 * (1 - carbon_to_liquids) - 0.66) * carbon + water_formed) * 15.999 kg/kmol

product:
  name: FT liquids
  rate: = liquids
  formula: CH2.13
  lhv: 44 MJ/kg
  report_in: [EUR/t, EUR/MWh, EUR/l_DE]
  replaces: {name: fossil diesel, emission_factor: {library: comparator_red_transport}, price: 0.70 EUR/l_DE}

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
  air_separation:
    name: Air separation
    section: Gasification
    plant_type: fluid
    scale: = gasifier_oxygen
    sources:
      hannula: {library: han16_asu}
      netl: {library: netl_asu}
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
    scale: = syngas
    library: la09_ft
    scope: installed
    scaling_factor: 0.7
  upgrading:
    name: Reformer, shift and refining
    section: Synthesis
    plant_type: fluid
    scale: = syngas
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
  wood:
    section: Wood
    kind: feedstock
    rate: = dry_wood
    formula: CH1.44O0.66
    lhv: = wood_lhv
    price: 20 EUR/MWh
    transport: 10 %
    carbon: biogenic
    emission_factor: 3 g/MJ  # harvest and haul
  moisture: {name: Moisture in the wood, section: Wood, kind: feedstock, rate: = wet_wood - dry_wood, formula: H2O, price: 0 EUR/t}
  ash: {name: Ash in the wood, section: Wood, kind: feedstock, rate: = 0.015 * dry_wood, formula: SiO2, price: 0 EUR/t}
  oxygen: {name: Oxygen from air, section: Gasification, kind: feedstock, rate: = oxygen_from_air, formula: O2, price: 0 EUR/t}
  dryer_vapor: {section: Pretreatment, kind: emission, rate: = wet_wood - dry_wood, formula: H2O}
  co2: {name: CO2 vented, section: Gas cleaning, kind: emission, rate: = (1 - carbon_to_liquids) * carbon * 44.01 kg/kmol, formula: CO2}
  waste_water: {section: Synthesis, kind: waste, rate: = water_formed * 18.015 kg/kmol, formula: H2O, density: 1 t/m3, price: {library: waste_water}}
  slag: {section: Gasification, kind: waste, rate: = 0.015 * dry_wood, formula: SiO2, price: {library: slag_disposal}}
  cooling_water: {section: Synthesis, kind: utility, rate: = 120 m3/t * dry_wood, price: {library: cooling_water}}

catalysts:
  shift_catalyst: {section: Synthesis, library: wgs, gas_flow: = 700 Nm3/t * dry_wood}
  ft_catalyst: {name: FT catalyst, section: Synthesis, library: ft, gas_flow: = 1500 Nm3/t * dry_wood}

screening:
  compare: [dea_btl]  # `cestea screen` sets this whole plant of the library beside ours

uncertainty:
  streams.wood.price: {triangular: [12 EUR/MWh, 20 EUR/MWh, 35 EUR/MWh]}
  economics.full_load_hours: {pert: [6000 h, 7500 h, 8000 h]}
  parameters.carbon_to_liquids: {triangular: [27 %, 32 %, 36 %]}
