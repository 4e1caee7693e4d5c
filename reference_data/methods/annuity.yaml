name: annuity
title: Plain annuity on the equipment cost
citation: Schorn et al. 2021, Eq. A1
checked: read in the paper
labor: none
working_capital_interest: none
factors:
  working_capital: {value: 0, label: share of TCI, max: 0.99}
  operation_and_maintenance: {value: 0, label: share of FCI}
plant_types: {solid: {}, solid_fluid: {}, fluid: {}, electrolyzer: {}}
capital:
  equipment: {label: Equipment, factor: = material_factor, installed: true}
fixed:
  operation_and_maintenance: {label: Operation and maintenance, formula: = operation_and_maintenance * fci}
