name: guthrie_ulrich
title: Guthrie and Ulrich, as modified for Norwegian biomass plants
citation: Olszewski et al. 2017
checked: read in the paper; the fallback installation factors are ours
labor: staff
staff:
  reference_rate: 10 t/d
  staff:
    plant_manager: {count: 1, salary: 120000 USD_2015/a, scaling_factor: 0}
    plant_engineer: {count: 1, salary: 96000 USD_2015/a, scaling_factor: 0.6}
    maintenance_support: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0.6}
    lab_manager: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0}
    shift_supervisor: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0.6}
    lab_technician: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0.6}
    maintenance_technician: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0.6}
    shift_operators: {count: 4, salary: 72000 USD_2015/a, scaling_factor: 0.6}
    yard_employees: {count: 1, salary: 60000 USD_2015/a, scaling_factor: 0.6}
    clerks: {count: 1, salary: 72000 USD_2015/a, scaling_factor: 0.2}
working_capital_interest: none
train_discount: 0.9
ten_times_rule: false
labels: {installed: Purchase and installation, fci: FCI (total permanent investment)}
citations:
  escalation: Olszewski et al. 2017, Eqs. 22 and 23
  fci: Olszewski et al. 2017, Eqs. 23, 24 and 28, and Table 8
  fcop: Olszewski et al. 2017, Eq. 29 and Table 10
factors:
  site: {value: 5 %, label: share of the installed cost}
  buildings: {value: 5 %, label: share of the installed cost}
  land: {value: 5 %, label: share of the installed cost}
  contingency: {value: 5 %, label: "share of that with site, buildings and land"}
  engineering: {value: 2 %, label: "share of that with site, buildings and land"}
  development: {value: 2 %, label: share of all the above}
  commissioning: {value: 10 %, label: share of all the above}
  working_capital: {value: 0, label: share of TCI, max: 0.99}
  maintenance: {value: 2 %, label: share of FCI}
  administration: {value: 2 %, label: share of FCI}
  insurance: {value: 1 %, label: share of FCI}
# For a source with no factor of its own: equipment, installation, instrumentation, piping and electrical
# systems of Dossow et al. 2024, Tables 1 and 3.
plant_types:
  solid: {installation_factor: 1.89}
  solid_fluid: {installation_factor: 2.06}
  fluid: {installation_factor: 2.62}
  electrolyzer: {installation_factor: 1.12}
capital:
  equipment: {label: Purchased equipment, factor: = material_factor, installed: true}
  installation: {label: Installation, factor: = material_factor * (installation_factor - 1), installed: true}
  site: {label: "Site, buildings and land", factor: = (site + buildings + land) * installed}
  contingency: {label: Contingency and engineering, factor: = (contingency + engineering) * (installed + capital.site)}
  development:
    label: Development and commissioning
    factor: = (development + commissioning) * (installed + capital.site + capital.contingency)
fixed:
  maintenance: {label: Maintenance, formula: = maintenance * fci}
  administration: {label: Administration, formula: = administration * fci}
  insurance: {label: Insurance, formula: = insurance * fci}
results:
  opex: {label: OPEX before co-product income, formula: = ccop - credits, citation: "Olszewski et al. 2017, Eq. 29"}
  cost_as_printed:
    label: Eq. 36 as printed (production not discounted)
    formula: = lcop / annuity(economics.interest_rate, economics.lifetime) / economics.lifetime
    citation: Olszewski et al. 2017, Eq. 36
