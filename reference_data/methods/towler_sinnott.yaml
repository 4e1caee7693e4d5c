extends: towler
name: towler_sinnott
title: Towler & Sinnott's capital and operating costs
citation: Towler & Sinnott, Chemical Engineering Design
checked: >-
  the operating costs are second-hand, as OpenPyTEA 3.2.1 applies the book; the overhead on maintenance is as in the
  costing model of Da Cunha & Resasco 2024, and as we recall the book
labor: turton
working_capital_interest: simple
citations:
  wc: Towler & Sinnott, as in OpenPyTEA 3.2.1
  tci: Towler & Sinnott, as in OpenPyTEA 3.2.1
  fcop: Towler & Sinnott, as in OpenPyTEA 3.2.1
factors:
  working_capital: {value: = 0.15 / 1.15, label: share of TCI; this is 15 % of FCI}
  stack_installation: {citation: "Dossow et al. 2024, section 2.3.2"}
  supervision: {value: 25 %}
  salary_overhead: {value: 50 %, label: share of labor and supervision}
  laboratory: {value: 10 %}
  maintenance: {value: 5 %, label: share of ISBL}
  operating_supplies: {value: 0.9 %, label: share of ISBL}
  taxes_and_insurance: {value: 1.5 %, label: share of ISBL}
  land_rent: {value: 1.5 %, label: share of ISBL and offsites}
  environmental: {value: 1 %, label: share of ISBL and offsites}
  overhead: {value: 65 %, label: "share of labor, supervision and salary overhead"}
  overhead_maintenance: {value: 65 %, label: share of maintenance; OpenPyTEA has 0}
  royalties: {value: 2 %}
  distribution: {value: 2 %}
  research: {value: 3 %}
  property_tax: null
  insurance: null
  administration: null
plant_types:
  # OpenPyTEA's factors for motors and generators.
  electrical:
    {installation: 0.4, piping: 0.1, instrumentation: 0.7, electrical: 0.7, civil: 0.2, buildings: 0.1, lagging: 0.1,
     offsites: 0.3, engineering: 0.3, contingency: 0.1}
# A turnkey item counts as ISBL here, since it needs maintenance too.
fixed:
  property_tax: null
  insurance: null
  administration: null
  salary_overhead: {label: Salary overhead, formula: = salary_overhead * (fixed.labor + fixed.supervision)}
  maintenance: {formula: = maintenance * economics.capital_factor * (installed + capital.turnkey)}
  operating_supplies: {formula: = operating_supplies * economics.capital_factor * (installed + capital.turnkey)}
  taxes_and_insurance:
    label: Taxes and insurance
    formula: = taxes_and_insurance * economics.capital_factor * (installed + capital.turnkey)
  land_rent:
    label: Rent of land
    formula: = land_rent * economics.capital_factor * (installed + capital.turnkey + capital.offsites)
  environmental:
    label: Environmental charges
    formula: = environmental * economics.capital_factor * (installed + capital.turnkey + capital.offsites)
  overhead:
    formula: >-
      = overhead * (fixed.labor + fixed.supervision + fixed.salary_overhead) + overhead_maintenance * fixed.maintenance
