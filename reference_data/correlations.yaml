# Cost correlations. `size` is a pure number in `unit`; `count` is the number of parallel units.
# The plant schema describes the keys, under correlation_definition.
huang.solar.site:
  name: heliostat site improvement
  kind: solar_tower
  measure: electric capacity
  unit: kW
  money: USD_2017
  cost: = 5.24 * size
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, section 1.1.1.1
  checked: read in the supplement; its cost year is assumed
huang.solar.heliostats:
  name: heliostat field
  kind: solar_tower
  measure: mirror area
  unit: m2
  money: USD_2017
  cost: = 103 * size
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, section 1.1.1.1
  checked: read in the supplement; its cost year is assumed
huang.solar.tower:
  name: solar tower
  kind: solar_tower
  measure: tower height
  unit: m
  money: USD_2017
  cost: = 1277033.3 * exp(0.01135 * (size - receiver_height / 2 m + heliostat_height / 2 m))
  conditions:
    receiver_height: {unit: m}
    heliostat_height: {unit: m}
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, Eq. S5
  checked: read in the supplement; its cost year is assumed
huang.solar.receiver:
  name: solar receiver
  kind: solar_tower
  measure: receiver area
  unit: m2
  money: USD_2017
  cost: = 82400000 * (size / 1571)^0.7
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, Eq. S6
  checked: read in the supplement; its cost year is assumed
huang.solar.power_block:
  name: power block
  kind: solar_tower
  measure: electric capacity
  unit: kW
  money: USD_2017
  cost: = 1100 * 150000 * (size / 150000)^0.8
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, Eq. S7
  checked: read in the supplement; its cost year is assumed
huang.solar.balance_of_plant:
  name: balance of a solar tower plant
  kind: solar_tower
  measure: electric capacity
  unit: kW
  money: USD_2017
  cost: = 319 * 150000 * (size / 150000)^0.8
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, Eq. S8
  checked: read in the supplement; its cost year is assumed
huang.solar.storage:
  name: thermal storage
  kind: solar_tower
  measure: storage capacity
  unit: kWh
  money: USD_2017
  cost: = 6.8e7 * (size / 3154000)^0.8
  note: Use plant_type solar_tower, under the method bare_module.
  citation: Huang et al. 2023, supplement, Eq. S9
  checked: read in the supplement; its cost year is assumed
huang.solar.land:
  name: land of a solar tower plant
  kind: solar_tower
  measure: land area
  unit: m2
  money: USD_2017
  cost: = 2.47 * size
  scope: fci
  citation: Huang et al. 2023, supplement, Eq. S10
  checked: read in the supplement; its cost year is assumed
huang.pv.system:
  name: photovoltaic system, projected for 2025
  kind: pv
  measure: nominal load
  unit: W
  money: EUR_2017
  cost: = 1.068 * size * share
  scope: fci
  conditions:
    share: {unit: 1, default: 1, description: PV capacity over the electrolyzer's power and heat load}
  citation: Huang et al. 2023, supplement, Eq. S11
  checked: read in the supplement; its cost year is assumed
huang.pv.system_2015:
  name: photovoltaic system of 2015
  kind: pv
  measure: nominal load
  unit: W
  money: USD_2015
  cost: = 2.16 * size * share
  scope: fci
  conditions:
    share: {unit: 1, default: 1, description: PV capacity over the electrolyzer's power and heat load}
  citation: Huang et al. 2023, supplement, Eq. S11
  checked: read in the supplement
huang.soe.system:
  name: solid-oxide electrolyzer with stack renewal
  kind: soe
  measure: stacks
  unit: 1
  money: EUR_2017
  cost: >-
    = if(size < 350, -1.641 * size^2 + 5660 * size + 52040, -0.04784 * size^2 + 4119 * size + 496200)
    * (1 + renewal * economics.lifetime)
  min: 1
  max: 10000
  conditions:
    renewal: {unit: 1/a, default: 6.3 %/a, description: stack renewal as a share of the first cost}
  note: >-
    The two fits do not meet at 350 stacks (1.83 against 1.93 MEUR). The larger one peaks at 43,050 stacks, so
    systems are split at 10,000, which is our limit. Renewal is in the cost: do not also give the item a `stack`.
  citation: Huang et al. 2023, supplement, Eqs. S14 to S16
  checked: read in the supplement; its cost year is assumed
huang.heat_exchanger.network:
  name: heat-exchanger network
  kind: heat_exchanger
  measure: area
  unit: m2
  money: USD_2017
  cost: = 10000 / max(count, 1) + 800 * size^0.8
  materials: {stainless steel: 3}
  conditions:
    pressure_factor: {unit: 1, default: 1, description: read from Ulrich & Vasudevan's chart}
  pressure_factor: = pressure_factor
  module_factor: = material_factor * pressure_factor
  note: The size is the mean area, and the count the number of exchangers.
  citation: Huang et al. 2023, supplement, Eq. S21
  checked: read in the supplement; its cost year is assumed
huang.heater.electric:
  name: electric heater, costed as a fired one
  kind: heater
  measure: duty
  unit: kW
  money: USD_2004
  cost: = 284.37 * size^0.8131
  materials: {stainless steel: 2.7}
  conditions:
    pressure_factor: {unit: 1, default: 1, description: read from Ulrich & Vasudevan's chart}
  pressure_factor: = pressure_factor
  module_factor: = material_factor * pressure_factor
  note: The paper does not print the duty's unit; kW is assumed.
  citation: Huang et al. 2023, supplement, Eq. S22
  checked: read in the supplement
huang.compressor.centrifugal:
  name: centrifugal compressor
  kind: compressor
  measure: fluid power
  unit: kW
  money: USD_2004
  cost: = 10^(3.80816 + 0.0649782 * log10(size) + 0.325227 * log10(size)^2 - 0.0391622 * log10(size)^3)
  min: 1
  max: 8000
  materials: {carbon steel: 2.5, stainless steel: 6.3}
  conditions:
    backup: {unit: 1, default: 2.5, description: factor for spare machines}
  module_factor: = material_factor * backup
  note: The lower limit is ours; below it the fit rises again.
  citation: Huang et al. 2023, supplement, Eq. S24
  checked: read in the supplement
huang.pump.centrifugal:
  name: pump
  kind: pump
  measure: shaft power
  unit: kW
  money: USD_1996
  cost: = 10^(3.5793 + 0.3208 * log10(size) + 0.0285 * log10(size)^2)
  min: 0.01
  materials: {carbon steel: 1.8, stainless steel: 2.4}
  conditions:
    pressure: {unit: bar}
    backup: {unit: 1, default: 3.21, description: factor for spare machines}
  pressure_factor: >-
    = if(pressure <= 11 bar, 1, 0.1682 + 0.3477 * log10(pressure / 1 bar - 1) + 0.4841 * log10(pressure / 1 bar - 1)^2)
  module_factor: = backup * (1.8 + 1.51 * pressure_factor * material_factor)
  note: The lower limit is ours.
  citation: Huang et al. 2023, supplement, Eqs. S25 and S26
  checked: read in the supplement
huang.vessel.vertical:
  name: vertical pressure vessel
  kind: vessel
  measure: height
  unit: m
  money: USD_1996
  cost: >-
    = 10^if(diameter <= 0.3 m, 3.3392 + 0.5538 * log10(size) + 0.2851 * log10(size)^2,
    if(diameter <= 0.5 m, 3.4746 + 0.5893 * log10(size) + 0.2053 * log10(size)^2,
    if(diameter <= 1.0 m, 3.6237 + 0.5262 * log10(size) + 0.2146 * log10(size)^2,
    if(diameter <= 1.5 m, 3.7559 + 0.6361 * log10(size) + 0.1069 * log10(size)^2,
    if(diameter <= 2.0 m, 3.9484 + 0.4623 * log10(size) + 0.1717 * log10(size)^2,
    if(diameter <= 2.5 m, 4.0547 + 0.462 * log10(size) + 0.1558 * log10(size)^2,
    if(diameter <= 3.0 m, 4.111 + 0.6094 * log10(size) + 0.049 * log10(size)^2,
    4.3919 + 0.2859 * log10(size) + 0.1842 * log10(size)^2)))))))
  min: 1.2
  max: 50
  materials: {carbon steel: 1.0, stainless steel: 4.0, nickel: 9.8, titanium: 10.6}
  conditions:
    diameter: {unit: m}
    pressure: {unit: bar}
  pressure_factor: >-
    = if(1.5 * pressure <= 0.5 bar, 1.25, if(1.5 * pressure <= 4.7 bar, 1, 0.5146
    + 0.6838 * log10(1.5 * pressure / 1 bar - 1) + 0.297 * log10(1.5 * pressure / 1 bar - 1)^2
    + 0.0235 * log10(1.5 * pressure / 1 bar - 1)^6 + 0.002 * log10(1.5 * pressure / 1 bar - 1)^8))
  module_factor: = 2.5 + 1.72 * material_factor * pressure_factor
  checks:
    - holds: = (diameter >= 0.2 m) * (diameter <= 5.000001 m)
      message: the diameter is outside the correlation's 0.2 to 5 m
      fix: use several narrower vessels, or another correlation
  citation: Huang et al. 2023, supplement, Eqs. S27 to S29
  checked: read in the supplement
huang.reactor.jacketed:
  name: jacketed, isothermal reactor
  kind: reactor
  measure: volume
  unit: m3
  money: USD_2004
  cost: = 10^(3.765965 + 0.230014 * log10(size) + 0.118244 * log10(size)^2)
  min: 0.11
  materials: {carbon steel: 3.0, stainless steel: 7.6}
  conditions:
    pressure: {unit: bar}
  pressure_factor: >-
    = if(pressure <= 6 bar, 1, if(pressure <= 11 bar, 1.4, if(pressure <= 16 bar, 1.6, if(pressure <= 21 bar, 2,
    if(pressure <= 41 bar, 3, if(pressure <= 81 bar, 4.3, if(pressure <= 161 bar, 6.5, 13)))))))
  module_factor: = material_factor * pressure_factor
  checks:
    - {holds: = pressure <= 321 bar, message: the pressure is above the correlation's 321 bar, fix: get a quotation}
  note: The lower limit is ours; below it the fit rises again.
  citation: Huang et al. 2023, supplement, Eq. S43
  checked: read in the supplement
huang.packing.tower:
  name: tower packing
  kind: packing
  measure: height
  unit: m
  money: USD_1996
  cost: >-
    = 10^if(diameter <= 0.3 m, 2.163 + 0.9656 * log10(size),
    if(diameter <= 0.5 m, 2.521 + 0.9764 * log10(size),
    if(diameter <= 1.0 m, 3.0169 + 1.0 * log10(size),
    if(diameter <= 1.5 m, 3.216 + 0.9847 * log10(size),
    if(diameter <= 2.0 m, 3.3848 + 0.9808 * log10(size),
    if(diameter <= 2.5 m, 3.6023 + 0.9682 * log10(size),
    if(diameter <= 3.0 m, 3.7921 + 0.9697 * log10(size),
    3.9986 + 0.9833 * log10(size))))))))
  materials: {carbon steel: 1.2, 304 stainless steel: 2.2, 316 stainless steel: 4.2}
  conditions:
    diameter: {unit: m}
  module_factor: = material_factor
  citation: Huang et al. 2023, supplement, Eqs. S48 and S49
  checked: read in the supplement
olszewski.dryer.belt:
  name: belt dryer
  kind: dryer
  measure: area of one stage
  unit: m2
  money: USD_1998
  cost: = stages * (15000 + 10500 * size)
  conditions:
    stages: {unit: 1, default: 3}
  citation: Olszewski et al. 2017, Eq. 26
  checked: read in the paper, which gives no range
olszewski.reactor.carbonization:
  name: carbonization reactor
  kind: reactor
  measure: shell mass
  unit: kg
  money: USD_2002
  cost: = 73 * cost_factor * size^0.66 * vessels
  conditions:
    cost_factor: {unit: 1, description: the paper does not print its value}
    vessels: {unit: 1, default: 3}
  citation: Olszewski et al. 2017, Eq. 27
  checked: read in the paper, which gives no range
