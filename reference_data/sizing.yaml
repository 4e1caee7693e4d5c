# Sizing models, in the form that models.yaml describes. `units` is the number of parallel units.
# `then` adds the lines of another model; `one_of` lists keys of which exactly one must be given.
compressor:
  citation: Huang et al. 2023, supplement, section 1.1.6 and Eq. S23
  scales: [unit_power]
  lines:
    stages: {formula: "= max(1, ceil(ln(outlet_pressure / inlet_pressure) / ln(max_stage_ratio)))"}
    stage_ratio: {formula: = (outlet_pressure / inlet_pressure)^(1 / stages)}
    temperature_rise:
      formula: >-
        = kelvin(inlet_temperature) * (stage_ratio^(1 - 1 / heat_capacity_ratio) - 1) / efficiency * 1 K
    outlet_temperature: {formula: = inlet_temperature + temperature_rise, unit: degC}
    power:
      formula: >-
        = stages * flow * compressibility * 8.314462618 J/(mol*K) * temperature_rise
        * heat_capacity_ratio / (heat_capacity_ratio - 1)
      unit: kW
    units: {formula: "= max(1, ceil(power / max_power))"}
    unit_power: {formula: = power / units, unit: kW}
  checks: &rising_pressure
    - holds: = outlet_pressure > inlet_pressure
      message: the outlet pressure is not above the inlet pressure
      fix: check both, and whether they are bar or barg
pump:
  citation: Hydraulic power over efficiency
  scales: [power, volume_flow]
  lines:
    volume_flow: {formula: = flow, unit: m3/h}
    pressure: {formula: = outlet_pressure, unit: bar}
    power: {formula: = flow * (outlet_pressure - inlet_pressure) / efficiency, unit: kW}
  checks: *rising_pressure
vessel:
  citation: Wall thickness after Turton et al., with two 2:1 elliptical heads of 1.084 D^2 each
  scales: &vessel_scales [volume, shell_mass, height, diameter]
  lines:
    volume: {formula: = pi / 4 * diameter^2 * height, unit: m3}
    wall:
      formula: >-
        = max(6.3 mm, 3.15 mm + (barg(pressure) + 1) * 1 bar * diameter
        / (2 * (allowable_stress - 0.6 * (barg(pressure) + 1) * 1 bar)))
      unit: mm
    shell_mass: {formula: = steel_density * wall * (pi * diameter * height + 2 * 1.084 * diameter^2), unit: kg}
  checks:
    - holds: = pressure < 0.385 * allowable_stress
      message: the pressure is too high for the thin-wall formula
      fix: give the shell mass as the scale
flash_drum:
  citation: Huang et al. 2023, supplement, Eqs. S30 to S34
  scales: *vessel_scales
  then: vessel
  lines:
    units: {formula: "= max(1, ceil(2 * flow * residence_time / pi / max_diameter^3))"}
    diameter: {formula: = (2 * flow / units * residence_time / pi)^(1/3), unit: m}
    height: {formula: "= diameter * if(pressure <= 20 bar, 3, if(pressure <= 35 bar, 4, 5))", unit: m}
reactor:
  citation: Huang et al. 2023, supplement, Eqs. S35 to S41
  scales: *vessel_scales
  then: vessel
  lines:
    units: {formula: "= max(1, ceil(4 * flow / (open_area * pi * velocity) / max_diameter^2))"}
    diameter: {formula: = 2 * sqrt(flow / units / (open_area * pi * velocity)), unit: m}
    bed_volume:
      - {when: ghsv, formula: = flow * (pressure / 1 bar) * (288.15 / kelvin(temperature)) / ghsv, unit: m3}
    height:
      - {when: aspect_ratio, formula: = aspect_ratio * diameter, unit: m}
      - {formula: = 4 * bed_volume / units / (pi * diameter^2) + 0.914 m, unit: m}
  one_of: [ghsv, aspect_ratio]
packed_column:
  citation: Huang et al. 2023, supplement, Eqs. S44 to S47
  scales: *vessel_scales
  then: vessel
  lines:
    units: {formula: "= max(1, ceil(4 * flow / (pi * mass_flux) / max_diameter^2))"}
    diameter: {formula: = 2 * sqrt(flow / units / (pi * mass_flux)), unit: m}
    hetp: {formula: "= 0.5 m * if(diameter < 0.5 m, 1, (diameter / 1 m)^0.3)", unit: m}
    height: {formula: = stages * hetp, unit: m}
exchanger:
  citation: Area from duty and the logarithmic mean temperature difference
  scales: [area, heat_duty]
  lines:
    heat_duty: {formula: = duty, unit: kW}
    hot_end: {formula: = hot_in - cold_out, unit: K}
    cold_end: {formula: = hot_out - cold_in, unit: K}
    lmtd:
      formula: = if(abs(hot_end - cold_end) < 1e-4 K, (hot_end + cold_end) / 2, (hot_end - cold_end) / ln(hot_end / cold_end))
      unit: K
    area: {formula: = duty / (coefficient * correction * lmtd), unit: m2}
  checks:
    - holds: = (hot_end > 0 K) * (cold_end > 0 K)
      message: the temperatures cross, so heat would flow from cold to hot
      fix: keep hot_in above cold_out, and hot_out above cold_in
    - holds: = (hot_in >= hot_out) * (cold_out >= cold_in)
      message: the hot side warms up, or the cold side cools down
      fix: swap its inlet and outlet
soe:
  citation: Huang et al. 2023, supplement, Eqs. S12 and S13
  scales: [stacks, electric_power]
  one_of: [current_density, stack_power]
  lines:
    electric_power: {formula: = power, unit: MW}
    stacks:
      - {when: stack_power, formula: = 1.32 * power / stack_power * stack_area / 9800 cm2, unit: 1}
      - {formula: = 1.32 * power / (9800 cm2 * current_density * cell_voltage), unit: 1}
