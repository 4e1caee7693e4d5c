name: turton
title: Turton's module costing and cost of manufacture
citation: Turton et al., Analysis, Synthesis, and Design of Chemical Processes, chapters 7 and 8
checked: second-hand; the fallback installation factors are ours
accuracy: {class: AACE class 4, low: -30 %, high: 50 %}
labor: turton
working_capital_interest: none
labels: {installed: Bare module cost, fci: FCI (grassroots), ccop: CCOP (cost of manufacture)}
factors:
  contingency: {value: 15 %, label: share of the bare module cost}
  fee: {value: 3 %, label: share of the bare module cost}
  auxiliary_facilities: {value: 50 %, label: share of the bare module cost at base conditions; 0 on an existing site}
  working_capital: {value: 15 %, label: share of TCI, max: 0.99, citation: "Dossow et al. 2024, Table 1"}
  supervision: {value: 18 %, label: share of labor}
  maintenance: {value: 6 %, label: share of FCI}
  operating_supplies: {value: 15 %, label: share of maintenance}
  laboratory: {value: 15 %, label: share of labor}
  taxes_and_insurance: {value: 3.2 %, label: share of FCI}
  overhead_labor: {value: 70.8 %, label: share of labor}
  overhead_capital: {value: 3.6 %, label: share of FCI}
  administration_labor: {value: 17.7 %, label: share of labor}
  administration_capital: {value: 0.9 %, label: share of FCI}
  royalties: {value: 3 %, label: share of CCOP}
  distribution: {value: 11 %, label: share of CCOP}
  research: {value: 5 %, label: share of CCOP}
# For a source with no factor of its own: Lang's 3.10, 3.63 and 4.74 (recalled), divided by the 1.18 that follows.
plant_types:
  solid: {installation_factor: 2.63}
  solid_fluid: {installation_factor: 3.08}
  fluid: {installation_factor: 4.02}
  electrolyzer: {installation_factor: 1.12}
capital:
  equipment: {label: Purchased equipment, factor: = material_factor, installed: true}
  installation: {label: Rest of the bare module, factor: = material_factor * (installation_factor - 1), installed: true}
  contingency: {label: Contingency, factor: = contingency * installed}
  fee: {label: Contractor's fee, factor: = fee * installed}
  auxiliary_facilities: {label: Auxiliary facilities, factor: = auxiliary_facilities * base_installation_factor}
fixed:
  supervision: {label: Supervision, formula: = supervision * fixed.labor}
  maintenance: {label: Maintenance, formula: = maintenance * fci}
  operating_supplies: {label: Operating supplies, formula: = operating_supplies * fixed.maintenance}
  laboratory: {label: Laboratory, formula: = laboratory * fixed.labor}
  taxes_and_insurance: {label: Taxes and insurance, formula: = taxes_and_insurance * fci}
  overhead: {label: Plant overhead, formula: = overhead_labor * fixed.labor + overhead_capital * fci / 1 a}
  administration:
    {label: Administration, formula: = administration_labor * fixed.labor + administration_capital * fci / 1 a}
  royalties: {label: Royalties, share_of_ccop: = royalties}
  distribution: {label: Distribution and selling, share_of_ccop: = distribution}
  research: {label: Research and development, share_of_ccop: = research}
results:
  total_module: {label: Total module cost, formula: = fci - capital.auxiliary_facilities}
