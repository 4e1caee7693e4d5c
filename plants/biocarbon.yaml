# Biocarbon from Norwegian spruce, after Olszewski et al. 2017. As written, this is its scenario A.
# Figures are the paper's unless marked FITTED (worked back from a printed cost), ASSUMED or ILLUSTRATIVE.
# docs/validation.md sets the results beside the paper's.
name: Biocarbon (Olszewski et al. 2017)
method: guthrie_ulrich
basis:
  currency: USD
  year: 2015
  cost_index: {2015: 576.4}  # FITTED: Table 6 escalates 2002 by 1.457, which is nearer 2014's 576.1 than 2015's 556.8
  exchange_rates: {NOK: 8.333333}
economics: {interest_rate: 7 %, lifetime: 20 a, full_load_hours: 7446 h}

parameters:
  temperature: 500 degC  # the fits hold for 300 to 500 degC and 1 to 10 bar
  pressure: 10 bar
  output: 10 t/d
  particle_size: 3 mm  # FITTED to Table 3
  moisture: 40 %  # the paper takes 20 to 60 %

  T: = celsius(temperature)
  p: = pressure / 1 MPa  # Eq. 8 takes MPa, although the paper says bar
  dp: = particle_size / 1 mm
  yield: >-  # Eq. 8
    = (126.3 - 0.3406 * T - 4.5 * p + 4.13 * dp + 0.00031 * T^2 + 0.19 * p^2 - 0.204 * dp^2
    + 0.005 * T * p - 0.00971 * T * dp + 2.29 * p * dp) / 100
  carbon: = 0.93 - 0.92 * exp(-0.0042 * T)  # Eqs. 4 to 6
  hydrogen: = -0.0041 + 0.10 * exp(-0.0024 * T)
  oxygen: = 0.07 + 0.85 * exp(-0.0048 * T)
  # ASSUMED: Channiwala and Parikh's correlation (recalled); the paper prints no heating value of the product.
  biocarbon_hhv: = (34.91 * carbon + 117.83 * hydrogen - 10.34 * oxygen) * 1 MJ/kg
  wood_hhv: 19.9 MJ/kg
  h2_yield: = 1.145 * (1 - exp(-0.0011 * T))^9.384  # Eqs. 9 to 12
  co_yield: = h2_yield / (0.0003 + 0.0429 / (1 + (T / 632)^-7.23))
  ch4_yield: = -0.000218 + 0.146 * co_yield
  gas_lhv: = (-6.23 + 0.0247 * T) * 1 MJ/kg

  dry_chips: = output / yield  # Eq. 17
  dried_chips: = dry_chips / (1 - 10 %)
  screened_chips: = dry_chips / (1 - moisture)
  debarked_logs: = screened_chips / (1 - 3 %)  # the sawdust of Table 2
  logs: = debarked_logs / (1 - 8 %)  # the bark of Table 4
  wood_bought: = logs
  distance: = 2 * sqrt(wood_bought * economics.full_load_hours / 1000 t/(km2*a))  # Eq. 33; or set it
  wood_energy: = logs * (1 - moisture) * wood_hhv
  wood_handling_power: = 34.5 kW * logs / 85 t/h + 522.5 kW * debarked_logs / 36 t/h  # Eqs. 1 and 2

  # ASSUMED: what the paper prints for its base case alone follows the feed, the volatiles or the output.
  feed_ratio: = dry_chips / 1.206 t/h
  burnt_share: 1
  flue_ratio: = burnt_share * (dry_chips - output) / 0.7894 t/h
  water_ratio: = feed_ratio
  power_made: = 127.95 kW * output / 10 t/d
  power_used: = wood_handling_power + 25.8 kW * feed_ratio  # FITTED to scenario C's electricity bill
  compressor_power: = 15 kW * feed_ratio * ((pressure / 1 bar)^0.286 - 1) / (10^0.286 - 1)

  # The turbine's 700 kg/h of steam, condensed from 4 bar and 220 degC to water of 80 degC (Table 4): 499 kW.
  steam_heat: = 700 kg/h * output / 10 t/d * (2902 kJ/kg - 335 kJ/kg)
  # The dryer takes flue gas first, and then steam.
  evaporated: = screened_chips - dried_chips
  drying_heat: 4.1 MJ/kg  # FITTED to the shortfall of 8 to 9.4 % at 60 % moisture
  # ASSUMED: the flue gas just dries the base case's 0.67 t/h, and follows the heat of the volatiles, 3.262 MW there.
  flue_heat: = drying_heat * 0.67 t/h * (dry_chips * 20.13 MJ/kg - output * biocarbon_hhv) / 3.262 MW
  heat_available: = steam_heat + flue_heat - drying_heat * evaporated
  district_heat: = max(0 kW, min(steam_heat, heat_available))  # steam alone is sold
  heat_bought: = max(0 kW, -heat_available)

product:
  name: biocarbon
  rate: = output
  lhv: = biocarbon_hhv  # the paper counts by the higher heating value, so this plant does too
  report_in: [USD/GJ, USD/t]
  price: 50 USD/GJ  # ILLUSTRATIVE

equipment:  # Table 6, whose sizes are far below its references
  feedstock_storage: {section: Wood handling, plant_type: solid, scale: = logs, library: hf02_storage, extrapolate: true}
  chipper: {section: Wood handling, plant_type: solid, scale: = debarked_logs, library: ol_chipper, extrapolate: true}
  dryer:
    section: Wood handling
    plant_type: solid
    correlation: olszewski.dryer.belt
    scale: = 17.75 m2 * evaporated / 0.67 t/h  # FITTED area
    cost_index: 395.6  # Table 6 escalates it like the rest, although Eq. 26 is of 1998
    installation_factor: 2.56
  chip_storage: {section: Wood handling, plant_type: solid, scale: = dried_chips, library: hf02_storage, extrapolate: true}
  chip_conveyor: {section: Wood handling, plant_type: solid, scale: = dried_chips, library: hf02_conveyor, extrapolate: true}
  reactor:
    section: Carbonization
    plant_type: solid_fluid
    correlation: olszewski.reactor.carbonization
    scale: = 105.4 t * feed_ratio  # FITTED, with the unprinted cost factor taken as 1
    conditions: {cost_factor: 1}
    cost_index: 296.2  # FITTED to Table 6's ratio of 1.946
    installation_factor: 4.14
  compressor:
    section: Carbonization
    plant_type: fluid
    count: = pressure > 1 bar
    scale: = max(compressor_power, 1 kW)
    library: ol_compressor
    extrapolate: true
  biocarbon_conveyor: {section: Carbonization, plant_type: solid, scale: = output, library: hf02_conveyor, extrapolate: true}
  biocarbon_storage: {section: Carbonization, plant_type: solid, scale: = output, library: hf02_storage, extrapolate: true}
  steam_turbine: {section: Heat and power, plant_type: fluid, scale: = power_made, library: hf02_steam_turbine, extrapolate: true}
  burner:
    section: Heat and power
    plant_type: fluid
    scale: = 831.42 m3/h * flue_ratio
    reference_cost: 1934 USD_2002  # FITTED; printed as 0.002 MUSD
    reference_scale: 1 m3/h
    scaling_factor: 0.7
    installation_factor: 2.19
    extrapolate: true
  scrubber:
    section: Heat and power
    plant_type: fluid
    scale: = 1.94 m3/s * flue_ratio
    max_scale: 64 m3/s
    reference_cost: 53 kUSD_2002
    reference_scale: 10 m3/s
    scaling_factor: 0.5
    installation_factor: 2.5
    extrapolate: true
  bag_filter:
    section: Heat and power
    plant_type: solid_fluid
    scale: = 1.94 m3/s * flue_ratio
    specific_cost: 4750 USD_1999/(m3/s)  # FITTED; printed as 0.005 MUSD. Its ratio of 1.474 is that of 1999
    installation_factor: 2.5

streams:  # prices of Tables 12 and 15; amounts FITTED to Table 11
  wood:
    section: Wood
    kind: feedstock
    rate: = wood_bought
    lhv: = (1 - moisture) * wood_hhv
    price:
      biomass_supply:  # Eq. 32
        density: 500 kg/m3
        harvest: 200 NOK/m3
        fixed_transport: 24 NOK/m3
        variable_transport: 0.6 NOK/(m3*km)
        distance: = distance
  fresh_water: {section: Heat and power, kind: utility, rate: = 0.1637 m3/h * water_ratio, price: 0.4865 USD/m3}
  waste_water: {section: Heat and power, kind: waste, rate: = 0.1636 m3/h * water_ratio, price: 8.34 USD/m3}
  fly_ash: {section: Heat and power, kind: waste, rate: = 1.662 kg/h * flue_ratio, price: 40 USD/t}
  nitrogen: {section: Carbonization, kind: consumable, rate: = 127 Nm3/h * feed_ratio * pressure / 10 bar, price: 0.353 USD/Nm3}
  power_sold: {section: Heat and power, kind: byproduct, rate: "= max(0 kW, power_made - power_used)", price: 0.111 USD/kWh}
  heat_sold: {section: Heat and power, kind: byproduct, rate: = district_heat, price: 70 USD/MWh}
  heat: {name: Heat bought, section: Heat and power, kind: utility, rate: = heat_bought, price: 70 USD/MWh}
  avoided_co2: {name: Credit for avoided CO2, section: Credits, kind: byproduct, per_product: 6.2 g/MJ, price: 70 USD/t}

finance:  # Table 14
  tax_rate: 28 %
  construction: [30 %, 40 %, 30 %]
  depreciation: straight_line
  equity: 30 %
  loan: {interest_rate: 7 %, term: 10 a}

results:
  tpec_as_printed:
    label: TPEC as printed, in each source's own year
    formula: >-
      = (tpec - equipment.reactor - equipment.bag_filter) / 1.457 + equipment.reactor / 1.946
      + equipment.bag_filter / 1.474
  wood_price: {label: Wood at the gate, formula: = supply.wood.price / streams.wood.lhv, unit: USD/GJ}
  wood_cost_by_fit:
    label: Logwood supply by Eq. 34
    formula: >-
      = (-325331 + 657 * T + 777531 * p + 0.34 * T^2 + 31453 * p^2 - 2015 * T * p
      + (-4992 + 223.74 * T - 10206 * p + 34.1 * output / 1 t/d) * output / 1 t/d) * 1 USD/a
  chip_cost_by_fit:
    label: Woodchip supply by Eq. 34
    formula: >-
      = (-400648 + 847 * T + 913153 * p + 0.35 * T^2 + 36902 * p^2 - 2369 * T * p
      + (-4987 + 262.85 * T - 11984 * p + 33.4 * output / 1 t/d) * output / 1 t/d) * 1 USD/a
  # Above 1, the chips dry at a constant rate. The paper gives the falling rate below it only as a figure.
  moisture_in: {label: Normalized moisture into the dryer (Eq. 3), formula: = (moisture / (1 - moisture) - 0.01) / (0.831 - 0.01)}
  moisture_out: {label: Normalized moisture out of it, formula: = (10 % / (1 - 10 %) - 0.01) / (0.831 - 0.01)}
  tar_carbon: {label: Carbon in the tar (Eq. 13), formula: = 1.14 * 48.78 %, unit: "%"}  # of the chips of Table 1
  tar_hydrogen: {label: Hydrogen in the tar (Eq. 14), formula: = 1.13 * 6.27 %, unit: "%"}
  tar_oxygen: {label: Oxygen in the tar (Eq. 15), formula: = 0.80 * 44.8 %, unit: "%"}
  district_heat: {label: District heat sold, formula: = district_heat, unit: kW}
  fixed_carbon_yield:  # Eq. 16, with the 81 % fixed carbon that the paper gives for 500 degC
    {label: Fixed carbon yield at 500 degC, formula: = yield * 81 / (100 - 0.38), unit: "%"}
  biocarbon_efficiency: {label: Biocarbon efficiency (Eq. 18), formula: = output * biocarbon_hhv / wood_energy, unit: "%"}
  heat_efficiency: {label: District heat efficiency (Eq. 19), formula: = heat_available / wood_energy, unit: "%"}
  power_efficiency: {label: Electric efficiency (Eq. 20), formula: = power_made / wood_energy, unit: "%"}
  overall_efficiency:
    label: Overall heat utilization (Eq. 21)
    formula: >-
      = results.biocarbon_efficiency + max(0, results.heat_efficiency)
      + ((logs - debarked_logs) * 20.25 MJ/kg + (debarked_logs - screened_chips) * 20.13 MJ/kg) * (1 - moisture) / wood_energy
    unit: "%"

expect:  # Tables 7 and 11, within 1 %
  results.tpec_as_printed: {min: 2.166 MUSD, max: 2.210 MUSD}
  installed: {min: 9.644 MUSD, max: 9.838 MUSD}
  fci: {min: 13.290 MUSD, max: 13.558 MUSD}
  opex: {min: 2.909 MUSD/a, max: 2.968 MUSD/a}

scenarios:
  A: {}
  B:  # chips are bought
    equipment.chipper: null
    equipment.feedstock_storage.scale: = screened_chips
    parameters.wood_bought: = 0.98 * logs  # FITTED to Table 11
    parameters.wood_handling_power: 0 kW
    streams.wood.price.biomass_supply.chipping: 48.4 NOK/m3
    expect:
      results.tpec_as_printed: {min: 1.972 MUSD, max: 2.012 MUSD}
      installed: {min: 8.982 MUSD, max: 9.164 MUSD}
      fci: {min: 12.379 MUSD, max: 12.629 MUSD}
      opex: {min: 3.035 MUSD/a, max: 3.096 MUSD/a}
  C:  # bio-oil is sold, and there is no power plant
    equipment.steam_turbine: null
    parameters:
      power_made: 0 kW
      heat_available: 0 kW
      burnt_share: 0.529  # these three are FITTED
      water_ratio: = 0.729 * feed_ratio
      heat_bought: = 476.3 kW * evaporated / 0.67 t/h
    streams:
      power_sold: null
      heat_sold: null
      electricity: {section: Heat and power, kind: utility, rate: = power_used, price: 0.111 USD/kWh}
      # The tar's share of the volatiles, FITTED to Table 3.
      bio_oil: {name: Bio-oil, section: Credits, kind: byproduct, rate: = (0.528 - 0.0614 * p) * (dry_chips - output), price: 500 USD/t}
    expect:
      results.tpec_as_printed: {min: 1.846 MUSD, max: 1.884 MUSD}
      installed: {min: 8.553 MUSD, max: 8.725 MUSD}
      fci: {min: 11.787 MUSD, max: 12.025 MUSD}
      opex: {min: 3.123 MUSD/a, max: 3.187 MUSD/a}
  D:  # air pressurizes the reactor
    streams.nitrogen: null
    expect.opex: {min: 2.579 MUSD/a, max: 2.631 MUSD/a}
  large:  # the size of the paper's Fig. 21; combine it with the others
    parameters.output: 60 t/d
    product.price: 30 USD/GJ
    expect: null
