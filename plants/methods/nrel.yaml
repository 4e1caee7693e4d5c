# NREL's method for the n-th biorefinery, as an example of a method file. docs/methods.md describes the keys.
name: nrel
title: NREL's biochemical design cases
citation: Humbird et al. 2011, NREL/TP-5100-47764
checked: second-hand
labor: none  # the plant states its salaries
labels: {tpec: Installed equipment, installed: Total direct cost}  # the report's costs are installed ones

factors:  # a plant can replace any of these under `factors`
  warehouse: {value: 4 %, label: share of ISBL}
  site_development: {value: 9 %, label: share of ISBL}
  additional_piping: {value: 4.5 %, label: share of ISBL}
  indirect: {value: 60 %, label: share of the direct cost}
  working_capital: {value: = 0.05 / 1.05, label: "share of FCI plus WC, which makes it 5 % of FCI"}
  labor_burden: {value: 90 %, label: share of salaries}
  maintenance: {value: 3 %, label: share of ISBL}
  insurance_and_tax: {value: 0.7 %, label: share of FCI}

plant_types:
  inside: {isbl: 1}  # inside battery limits
  outside: {isbl: 0}

capital:  # each part of FCI, as a multiple of the item's cost
  equipment: {label: Installed equipment, factor: = material_factor, installed: true}
  warehouse: {label: Warehouse, factor: = warehouse * isbl * material_factor, installed: true}
  site_development: {label: Site development, factor: = site_development * isbl * material_factor, installed: true}
  additional_piping: {label: Additional piping, factor: = additional_piping * isbl * material_factor, installed: true}
  indirect: {label: Indirect costs, factor: = indirect * installed}

fixed:
  labor_burden: {label: Labor burden, formula: = labor_burden * fixed.labor}
  maintenance: {label: Maintenance, per_item: = maintenance * isbl * purchased}
  insurance_and_tax: {label: Insurance and tax, formula: = insurance_and_tax * fci}
