name: bare_module
title: Bare-module costing of solar power-to-fuel plants
citation: Huang et al. 2023, supplement
checked: read in the supplement; the fallback installation factors and the O&M of other kinds are ours
labor: none
working_capital_interest: none
labels: {installed: Bare module cost, fci: FCI (total capital cost)}
citations:
  fci: Huang et al. 2023, supplement, Eqs. S1 to S4 and S10
  depreciation: Huang et al. 2023, supplement, Eq. S55
  fcop: Huang et al. 2023, supplement, Eqs. S51 and S56
  lcop: Huang et al. 2023, supplement, Eq. S57
factors:
  working_capital: {value: 0, label: share of TCI, max: 0.99}
plant_types:
  # Eq. S3. A source with no factor of its own takes the fallback of the method turton.
  solid: {installation_factor: 2.63, module: 18 %, site: 35 %, contingency: 20 %, engineering: 30 %}
  solid_fluid: {installation_factor: 3.08, module: 18 %, site: 35 %, contingency: 20 %, engineering: 30 %}
  fluid: {installation_factor: 4.02, module: 18 %, site: 35 %, contingency: 20 %, engineering: 30 %}
  # Eq. S2: the cost is a grassroots cost already.
  electrolyzer: {installation_factor: 1, contingency: 20 %, engineering: 30 %}
  grassroots: {installation_factor: 1, contingency: 20 %, engineering: 30 %}
  # Eqs. S1, S4 and S10. Sales tax is 4 % (5 % on 80 %) where the power is sold.
  solar_tower: {installation_factor: 1, contingency: 7 %, epc_and_owner: 13 %, sales_tax: 0}
kinds:
  compressor: &machine {operation_and_maintenance: 4 %}
  pump: *machine
  reactor: *machine
  vessel: *machine
  solar_tower: {operation_and_maintenance: 1 %}
  pv: {operation_and_maintenance: 1 %}
  soe: &electrolyzer {operation_and_maintenance: 2 %}
  electrolyzer: *electrolyzer
  other: *machine
capital:
  equipment: {label: Equipment, factor: = material_factor, installed: true}
  installation: {label: Rest of the bare module, factor: = material_factor * (installation_factor - 1), installed: true}
  module: {label: Total module, factor: = module * installed}
  site: {label: Grassroots site, factor: = site * (installed + capital.module)}
  contingency: {label: Contingency, factor: = contingency * (installed + capital.module + capital.site)}
  engineering: {label: Engineering, factor: = engineering * (installed + capital.module + capital.site)}
  indirect: {label: "EPC, owner and tax", factor: = (epc_and_owner + sales_tax) * (installed + capital.contingency)}
fixed:
  operation_and_maintenance: {label: Operation and maintenance, per_item: = operation_and_maintenance * fci}
