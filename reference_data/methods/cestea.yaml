name: cestea
title: TUM CESTEA
citation: Dossow et al. 2024
checked: read in the paper; the fluid column is recalled from Peters et al. 2003 and adds up to the paper's totals
accuracy: {class: AACE class 3 to 4, low: -30 %, high: 30 %}
labor: wessel
working_capital_interest: compound
installed_includes_offsites: true
citations:
  escalation: Dossow et al. 2024, Eq. 5
  tpec: Dossow et al. 2024, Eq. 2
  fci: Dossow et al. 2024, Tables 1 and 3, with the material factor as in Eq. 3
  wc: Dossow et al. 2024, Table 1
  tci: Dossow et al. 2024, Table 1
  vcop: Dossow et al. 2024, section 2.1.3
  fcop: Dossow et al. 2024, section 2.1.4
  depreciation: Dossow et al. 2024, Eq. 7
  lcop: Dossow et al. 2024, Eq. 1
factors:
  working_capital: {value: 15 %, label: share of TCI, max: 0.99}
  stack_installation: {value: 12 %, label: share of a replaced stack's cost}
  supervision: {value: 15 %, label: share of labor}
  maintenance: {value: 3 %, label: share of FCI}
  operating_supplies: {value: 15 %, label: share of maintenance}
  laboratory: {value: 15 %, label: share of labor}
  overhead: {value: 60 %, label: "share of labor, supervision and maintenance"}
  property_tax: {value: 2 %, label: share of FCI}
  insurance: {value: 1 %, label: share of FCI}
  administration: {value: 20 %, label: share of labor}
  royalties: {value: 4 %, label: share of CCOP}
  research: {value: 5 %, label: share of CCOP}
  distribution: {value: 3 %, label: share of CCOP}
plant_types:
  solid:
    {installation: 45 %, instrumentation: 18 %, piping: 16 %, electrical: 10 %, buildings: 25 %, yard: 15 %,
     service_facilities: 40 %, engineering: 33 %, construction: 39 %, legal: 4 %, contractor: 17 %, contingency: 35 %}
  solid_fluid:
    {installation: 39 %, instrumentation: 26 %, piping: 31 %, electrical: 10 %, buildings: 29 %, yard: 12 %,
     service_facilities: 55 %, engineering: 32 %, construction: 34 %, legal: 4 %, contractor: 19 %, contingency: 37 %}
  fluid:
    {installation: 47 %, instrumentation: 36 %, piping: 68 %, electrical: 11 %, buildings: 18 %, yard: 10 %,
     service_facilities: 70 %, engineering: 33 %, construction: 41 %, legal: 4 %, contractor: 22 %, contingency: 44 %}
  electrolyzer: {installation: 12 %, electrolyzer_other: 40 %}
capital:
  equipment: {label: Purchased equipment, factor: = material_factor, installed: true}
  installation: {label: Installation, installed: true}
  instrumentation: {label: Instrumentation and controls, installed: true}
  piping: {label: Piping, factor: = piping * material_factor, installed: true}
  electrical: {label: Electrical systems, installed: true}
  buildings: {label: Buildings, installed: true}
  yard: {label: Yard improvements, installed: true}
  service_facilities: {label: Service facilities, installed: true}
  engineering: {label: Engineering and supervision}
  construction: {label: Construction expenses}
  legal: {label: Legal expenses}
  contractor: {label: Contractor's fee}
  contingency: {label: Contingency}
  electrolyzer_other: {label: Other electrolyzer costs, citation: "Dossow et al. 2024, Table 3"}
fixed:
  supervision: {label: Supervision, formula: = supervision * fixed.labor}
  maintenance: {label: Maintenance, formula: = maintenance * fci}
  operating_supplies: {label: Operating supplies, formula: = operating_supplies * fixed.maintenance}
  laboratory: {label: Laboratory, formula: = laboratory * fixed.labor}
  overhead: {label: Plant overhead, formula: = overhead * (fixed.labor + fixed.supervision + fixed.maintenance)}
  property_tax: {label: Property tax, formula: = property_tax * fci}
  insurance: {label: Insurance, formula: = insurance * fci}
  administration: {label: Administration, formula: = administration * fixed.labor}
  royalties: {label: Royalties, share_of_ccop: = royalties}
  research: {label: Research and development, share_of_ccop: = research}
  distribution: {label: Distribution and marketing, share_of_ccop: = distribution}
