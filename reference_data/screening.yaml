# Early capital estimates, as compared by Tsagkari et al. 2016, ChemSusChem 9:2284.
# A formula gives ISBL (or direct capital, with `gives: direct`) as a pure number of `money`.
# It names the keys of the plant's `screening` block. `capacity` and `throughput` are per year.
direct_over_isbl: 1.4
correlations:
  wilson:
    label: Wilson
    money: GBP_1971
    formula: >-
      = investment_factor * plant_items * 21 * (throughput / 1 t/a)^0.675
      * material_factor * pressure_factor * temperature_factor
    range: 10 to 1,000 kt/a
    holds: = (throughput >= 10 kt/a) * (throughput <= 1000 kt/a)
    equation: Eqs. 3 and 4
    checked: one copy
  taylor:
    label: Taylor
    money: MGBP_1977
    formula: = 0.042 * taylor_scores * (capacity / 1 kt/a)^0.39
    score_base: 1.3  # taylor_scores stands for the sum of this to the power of each score
    range: 0.3 to 250 kt/a
    holds: = (capacity >= 0.3 kt/a) * (capacity <= 250 kt/a)
    equation: Eq. 5
    checked: one copy
  bridgwater_a:
    label: Bridgwater A
    money: GBP
    year: enr_year
    formula: >-
      = 37.7 * steps * (capacity / 1 t/a / conversion^0.5)^0.85 * (celsius(max_temperature) * hot_steps / steps)^-0.17
      * (max_pressure / 1 atm * pressurized_steps / steps)^0.14 * enr_index / 1300
    range: hydrometallurgy
    equation: Eq. 6
    checked: doubtful
  bridgwater_b:
    label: Bridgwater B
    money: GBP_1975
    formula: >-
      = steps * if(capacity / conversion >= 60 kt/a, 158 * (capacity / 1 t/a / conversion)^0.675,
      13850 * (capacity / 1 t/a / conversion)^0.3)
    range: liquids and solids; jumps 42 % at 60 kt/a of feed
    equation: Eqs. 7 and 8
    checked: one copy
  bridgwater_c:
    label: Bridgwater C
    money: GBP_1975
    formula: = (401600 + 1.304 * (capacity / 1 t/a) / conversion) * steps
    range: liquids and solids
    equation: Eq. 9
    checked: one copy
  bridgwater_d:
    label: Bridgwater D
    money: GBP_1975
    formula: >-
      = 193 * steps * (capacity / 1 t/a / conversion)^0.665 * exp(2.58e-7 * (capacity / 1 t/a))
      * celsius(max_temperature)^-0.022 * (max_pressure / 1 atm)^-0.064
    range: liquids and solids
    equation: Eq. 10
    checked: doubtful
  klumpar_a:
    label: Klumpar A
    money: USD_1981
    formula: = 180 * klumpar_factor * steps * (capacity / economics.design_hours / 1 kg/h)^0.57
    range: resource extraction
    equation: Eq. 11
    checked: one copy
  klumpar_b:
    label: Klumpar B
    money: USD_1981
    # klumpar_modules stands for the sum of constant times share, Eq. 12.
    formula: = 180 * klumpar_factor * steps * (capacity / economics.design_hours / 1 kg/h)^klumpar_modules
    range: resource extraction; the worst in the paper's test
    equation: Eqs. 11 and 12
    checked: one copy
  petley:
    label: Petley
    money: USD_1988
    formula: >-
      = 55882 * (capacity / 1 t/a)^0.44 * steps^0.486 * kelvin(max_temperature)^0.038
      * (max_pressure / 1 bar)^-0.02 * material_factor^0.341
    range: 2.25 to 990 kt/a; West Germany
    holds: = (capacity >= 2.25 kt/a) * (capacity <= 990 kt/a)
    equation: Eq. 13
    checked: two sources
  lange_transfer:
    label: Lange, transfer
    money: MUSD_1993
    formula: = 2.9 * (energy_transfer / 1 MW)^0.55
    range: large, continuous plants
    equation: Eq. 15
    checked: two sources
  lange_loss:
    label: Lange, loss
    money: MUSD_1993
    gives: direct
    formula: = 3.0 * (energy_loss / 1 MW)^0.84
    range: large fuel plants; not heat-neutral ones
    equation: Eq. 14
    checked: two sources
# Table 1, and the methods that section 3.3 finds fit for each class.
classes:
  - {class: 5, up_to_trl: 4, low: -20 to -50 %, high: +30 to +100 %, recommended: Petley; also Bridgwater and Lange's loss}
  - {class: 4, up_to_trl: 6, low: -15 to -30 %, high: +20 to +50 %, recommended: Taylor or Lange's transfer}
  - {class: 3, up_to_trl: 7, low: -10 to -20 %, high: +10 to +30 %, recommended: Klumpar A or an equipment list}
  - {class: 2, up_to_trl: 8, low: -5 to -15 %, high: +5 to +20 %, recommended: an equipment list with quotations (our advice)}
  - {class: 1, up_to_trl: 9, low: -3 to -10 %, high: +3 to +15 %, recommended: an equipment list with quotations (our advice)}
# Exponents of Table 2. Direct capital of the median commercial plant, with its 90 % interval, from section 3.2.
default_exponent: 0.6
median_unit: USD_2011/(t/a)
biorefineries:
  corn_ethanol: {exponent: [0.7, 0.9], median: 757, low: 635, high: 905, at: 189 kt/a}
  lignocellulosic_ethanol: {exponent: [0.7, 0.9], median: 2899, low: 2395, high: 3509}
  thermochemical_ethanol: {exponent: [0.7, 0.9], median: 3042, low: 1958, high: 4750, at: 24 kt/a}
  biodiesel: {exponent: [0.6, 0.7], median: 465, low: 360, high: 595, at: 200 kt/a}
  seed_crushing_biodiesel: {exponent: [0.9, 1.0], median: 751, low: 538, high: 1047}
  renewable_diesel: {exponent: [0.7, 0.9], median: 589, low: 402, high: 865}
