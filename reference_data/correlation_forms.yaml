# The equations that the coefficients of towler_*.csv and turton_*.csv go into. {name} is a column.
towler:
  money: USD_2010
  cost: = {a} + {b} * size^{n}
turton:
  money: USD_2001
  cost: = 10^({K1} + {K2} * log10(size) + {K3} * log10(size)^2)
  module_with_constants: = {B1} + {B2} * material_factor * pressure_factor
  module: = material_factor * pressure_factor
  tray_module: >-
    = material_factor * if(count < 20,
    10^(0.4771 + 0.08516 * log10(max(count, 1)) - 0.3473 * log10(max(count, 1))^2), 1)
  conditions:
    pressure: {unit: bar, default: 0 barg, description: "design pressure; in an exchanger, of shell and tubes"}
    tube_pressure: {unit: bar, default: 0 barg, description: design pressure of the tubes alone}
    pressure_rise: {unit: kPa, default: 0 kPa}
  levels:
    pressure: barg(pressure)
    tube_pressure: barg(tube_pressure)
    pressure_rise: (pressure_rise / 1 kPa)
  pressure_piece: if({level} > {P_lower}, 10^({C1} + {C2} * log10({level}) + {C3} * log10({level})^2), {below})
  pressure_check:
    holds: = {level} <= {P_upper}
    message: the pressure is above the correlation's {P_upper} {P_unit}
    fix: use another type of equipment, or a quotation
  vessel:
    conditions:
      pressure: {unit: bar, description: design pressure}
      diameter: {unit: m}
    pressure_factor: >-
      = if(barg(pressure) < -0.5, 1.25,
      max(1, ((barg(pressure) + 1) * (diameter / 1 m) / (2 * (850 - 0.6 * (barg(pressure) + 1))) + 0.00315) / 0.0063))
    checks:
      - holds: = barg(pressure) <= 400
        message: the pressure is above 400 barg, where the thin-wall formula no longer holds
        fix: get a quotation
        severity: error
seider:
  money: USD_2013
  citation: Seider et al., Product and Process Design Principles, {place}
  costs:
    power: "{c1} * size^{c2}"
    power2: "{c1} * size^{c2} * ({second} / 1 ft)^{c3}"
    exponential: "{c1} * exp({c2} * size)"
    log_polynomial: exp({polynomial})
  factors:
    constant: "{a}"
    by_area: = {a} + (size / 100)^{b}
    by_diameter: = {a} + {b} * size
    by_count: max(1, {a} / {b}^count)
    by_pressure: = max(1, {a} + {b} * {gauge} / {level} + {c} * ({gauge} / {level})^2)
    up_to: if(pressure_rise <= {level} inH2O, {a}, {above})
  gauge: ((pressure - 1 atm) / 1 psi)
  # The names under which a plant chooses from a set of factors.
  options: {compressor_drive: drive, tube_length: tube_length, pump_type: casing, motor_type: enclosure, tray_type: type}
  # Where the pressure factors end. These three limits are recalled from the book, not transcribed.
  max_pressure: {exchanger_pressure: 2000 psig, double_pipe_pressure: 3000 psig, heater_pressure: 3000 psig}
  pressure: {unit: bar, example: 1.2 bar, description: "design pressure; in a shell-and-tube exchanger, of the shell"}
  pressure_check:
    holds: = {name} <= {limit}
    message: the correlation holds up to {limit}
    fix: use another type of equipment, or a quotation
    severity: warning
  second_check:
    holds: = ({second} >= {low} ft) * ({second} <= {second_max} ft)
    message: the {second} is outside the correlation's {low} to {second_max} ft
    fix: check it, or use another source
    severity: warning
  outlier_check:
    holds: = 0
    message: this correlation is about ten times its peers, and may be mistranscribed
    fix: use another source
    severity: warning
  # The kinds that methods have factors for, where Seider's equipment has another name.
  kinds: {autoclave: reactor, boiler: heater, blower: compressor}
