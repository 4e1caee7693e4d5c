# Ethanol and power from sugarcane: the Bioindustrial-Park's biorefineries 2.32.2 on BioSTEAM 2.51.19 (MIT).
# The flows and the purchased costs are BioSTEAM's results, so this tests the factors and the cash flow.
name: Sugarcane ethanol (BioSTEAM)
method: lang
basis: {currency: USD, year: 2019}
economics: {lifetime: 20 a, full_load_hours: 4800 h, working_capital: = 5 % * fci}
factors: {fluid: {installation_factor: 3}}
product: {name: ethanol, rate: 23315.898 kg/h, price: 0.789 USD/kg, report_in: [USD/kg]}
equipment:
  bags: {name: Baghouse bags, plant_type: fluid, cost: 1063092 USD}
  other_units: {plant_type: fluid, cost: 65945521 USD}
streams:
  sugarcane: {kind: feedstock, rate: 333334.2 kg/h, price: 0.03455 USD/kg}
  lime: {kind: consumable, rate: 142.8475 kg/h, price: 0.077 USD/kg}
  denaturant: {kind: consumable, rate: 501.8928 kg/h, price: 0.756 USD/kg}
  cooling_tower_chemicals: {kind: consumable, rate: 0.5624176 kg/h, price: 3 USD/kg}
  boiler_chemicals: {kind: consumable, rate: 0.4807173 kg/h, price: 4.995862 USD/kg}
  other_utilities: {kind: utility, annual_cost: 1463390 USD/a}
  electricity: {kind: byproduct, rate: 62155.861 kW, price: 0.065 USD/kWh}
labor: {annual_cost: 2.5 MUSD/a}
fixed_costs:
  fringe_benefits_and_supplies: {annual_cost: = 60 % * fixed.labor}
  maintenance: {share_of_fci: 1 %}
  administration: {share_of_fci: 0.5 %}
  insurance: {share_of_fci: 0.5 %}
  property_tax: {share_of_fci: 0.1 %}
finance:
  tax_rate: 35 %
  construction: [40 %, 60 %]
  depreciation: macrs_7
  replacements_are: not_deducted
  replacements_due: year_after
  replacements:
    bags: {item: bags, share_of_fci: 100 %, every: 5 a}
