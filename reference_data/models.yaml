# Small models that write ledger lines. A formula names earlier lines of its model, the keys of the plant's
# input block (schemas/plant.schema.json gives their units and defaults), and paths such as economics.lifetime.
# A line may list variants: the first whose `when` keys are all given applies, and with none it is left out.
# The last line is the result. `scales` are the lines that can serve as an item's scale.
fabrication:
  citation: Dossow et al. 2024, section 2.1.2, after Towler & Sinnott 2012
  lines:
    machining:
      - {when: machine_time, formula: = machine_time * machine_rate, unit: money}
      - {formula: = 0 money}
    work:
      - {when: labor_time, formula: = labor_time * labor_rate * (1 + supervision), unit: money}
      - {formula: = 0 money}
    price: {formula: = (materials + machining + work) * (1 + overhead) * (1 + profit), unit: money}
installation:
  citation: Olszewski et al. 2017, Eqs. 24 and 25
  lines:
    overall: {formula: = pressure_factor * (1 + module * (1 + labor_ratio * labor_factor))}
biomass_supply:
  citation: Olszewski et al. 2017, Eqs. 32 and 33
  lines:
    haul:
      - {when: distance, formula: = distance, unit: km}
      - {formula: = 2 * sqrt(yearly_mass / area_yield), unit: km}
    price: {formula: = (harvest + chipping + fixed_transport + variable_transport * haul) / density, unit: money/t}
wessel:
  citation: Dossow et al. 2024, section 2.3.2, with Wessel's equation after Silla 2003
  constants: {high: 1.948, average: 3.313, batch: 4.489}
turton_operators:
  citation: Turton et al., Eq. 8.3; an operator works 49 weeks of five 8-hour shifts
  lines:
    operators_per_shift: {formula: = sqrt(6.29 + 31.7 * particulate_steps^2 + 0.23 * steps)}
    operators: {formula: = ceil(4.5 * operators_per_shift)}
    cost:
      - {when: salary, formula: = operators * salary, unit: money/a}
      - {formula: = operators * 1960 h/a * wage, unit: money/a}
catalyst_fill:
  citation: Dossow et al. 2024, section 2.3.1; Huang et al. 2023, supplement, Eq. S52
  lines:
    mass:
      - {when: mass, formula: = mass, unit: kg}
      - {when: gas_flow, formula: = gas_flow / ghsv * 1 m3/Nm3 * bed_density, unit: kg}
      - {when: feed, formula: = feed / whsv, unit: kg}
      - {when: output, formula: = output / productivity_by_mass, unit: kg}
      - {formula: = bed_volume * (1 - void_fraction) * density, unit: kg}
