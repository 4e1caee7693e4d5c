name: netl
title: NETL's cost levels, from bare erected cost to total as-spent cost
citation: Hughes, Zoelle et al. 2022, Cost of Capturing CO2 from Industrial Sources, NETL, section 3
checked: >-
  against the printed tables of that report and of DOE/NETL-2023/3848; NETL's guideline (QGESS) was not seen, and the
  maintenance shares are those of IDAES
note: the method netl takes an item's cost as its bare erected cost, so a purchased cost needs an installation_factor
labor: none
working_capital_interest: none
construction_factor: tasc_factor
labels: {installed: Bare erected cost (BEC), fci: FCI (total plant cost), tci: TCI (total overnight cost)}
citations:
  fci: Hughes, Zoelle et al. 2022, section 3.1.1
  owners_costs: Hughes, Zoelle et al. 2022, Exhibit 3-2
  fcop: Hughes, Zoelle et al. 2022, section 3.1.2
factors:
  epc: {value: 20 %, label: share of BEC, citation: DOE/NETL-2023/3848}
  process_contingency: {value: 0, label: share of BEC; for a technology that is not yet commercial}
  project_contingency: {value: 20 %, label: share of EPCC and process contingency}
  retrofit: {value: 0, label: share of the TPC on a new site; for the difficulty of a retrofit, citation: DOE/NETL-2023/3848}
  tasc_factor: {value: 1.093, label: TASC over TOC; for three years of construction in real terms, max: 3, citation: DOE/NETL-2023/3848}
  working_capital: {value: 0, label: share of TCI, max: 0.99}
  maintenance: {value: 1.9 %, label: share of TPC; for a combined-cycle plant, citation: "IDAES, power_plant_capcost.py"}
  maintenance_labor: {value: 40 %, label: share of maintenance, citation: "IDAES, power_plant_capcost.py"}
  administration: {value: 25 %, label: share of operating and maintenance labor}
  taxes_and_insurance: {value: 2 %, label: share of TPC}
  preproduction: {value: 2 %, label: share of TPC}
  spare_parts: {value: 0.5 %, label: share of TPC}
  financing: {value: 2.7 %, label: share of TPC}
  other_owners_costs: {value: 15 %, label: share of TPC}
plant_types:
  solid: &erected {installation_factor: 1}
  solid_fluid: *erected
  fluid: *erected
  electrolyzer: *erected
capital:
  equipment: {label: Equipment, factor: = material_factor, installed: true}
  installation: {label: Erection, factor: = material_factor * (installation_factor - 1), installed: true}
  epc: {label: EPC services, factor: = epc * installed}
  process_contingency: {label: Process contingency, factor: = process_contingency * installed}
  project_contingency:
    label: Project contingency
    factor: = project_contingency * (installed + capital.epc + capital.process_contingency)
  retrofit:
    label: Retrofit difficulty
    factor: = retrofit * (installed + capital.epc + capital.process_contingency + capital.project_contingency)
# Maintenance and taxes are on the TPC that the plant would have on a new site.
fixed:
  maintenance_labor:
    label: Maintenance labor
    formula: = maintenance_labor * maintenance * (fci - economics.capital_factor * capital.retrofit)
  maintenance_material:
    label: Maintenance material
    formula: = (1 - maintenance_labor) * maintenance * (fci - economics.capital_factor * capital.retrofit)
  administration: {label: Administration, formula: = administration * (fixed.labor + fixed.maintenance_labor)}
  taxes_and_insurance:
    label: Taxes and insurance
    formula: = taxes_and_insurance * (fci - economics.capital_factor * capital.retrofit)
# Materials are counted at full capacity. The tables take the 60 days of stock as a sixth of a year.
capital_costs:
  startup_labor:
    label: Six months of labor
    formula: = 1 a / 2 * (fixed.labor + fixed.maintenance_labor + fixed.administration)
  startup_maintenance: {label: A month of maintenance material, formula: = 1 a / 12 * fixed.maintenance_material / utilization}
  startup_consumables: {label: A month of consumables, formula: = 1 a / 12 * cost_of.consumable / utilization}
  startup_waste: {label: A month of waste disposal, formula: = 1 a / 12 * cost_of.waste / utilization}
  startup_feedstock: {label: A quarter of a month of fuel, formula: = 1 a / 48 * cost_of.feedstock / utilization}
  startup_other: {label: Other start-up costs, formula: = preproduction * fci}
  consumables_stock: {label: Stock of consumables, formula: = 1 a / 6 * cost_of.consumable / utilization}
  spare_parts: {label: Spare parts, formula: = spare_parts * fci}
  financing: {label: Financing fees, formula: = financing * fci}
  other_owners_costs: {label: Other owner's costs, formula: = other_owners_costs * fci}
results:
  bec: {label: Bare erected cost (BEC), formula: = installed}
  epcc: {label: "Engineering, procurement and construction cost (EPCC)", formula: = installed + capital.epc}
  tpc: {label: Total plant cost (TPC), formula: = fci}
  toc: {label: Total overnight cost (TOC), formula: = tci}
