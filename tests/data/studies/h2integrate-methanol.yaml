# Methanol from natural gas: example 03 of NREL's H2Integrate (commit d51a3cd, BSD 3-clause), with NETL's costs.
# The example states a capacity factor of 90 %, but its model produces at full capacity.
name: Methanol from natural gas (H2Integrate)
method: annuity
basis: {currency: USD, year: 2020}
economics: {fixed_charge_rate: 7.07 %, capital_factor: 1.093}  # the factor is TASC over TOC
product: {name: methanol, rate: 127893196.8 kg/a, report_in: [USD/kg]}
equipment:
  methanol_plant: {plant_type: turnkey, scale: = product.rate, specific_cost: 0.782749307 USD_2020/(kg/a)}
streams:
  natural_gas: {kind: feedstock, per_product: 0.7674355312 kg/kg, lhv: 47.1 MJ/kg, price: 4 USD/MMBtu}
  electricity: {kind: byproduct, per_product: 0.338415339 kWh/kg, price: 0.027498168 USD/kWh}
  catalysts_and_supplies: {kind: consumable, annual_cost: = 0.012271827 USD/kg * product.rate}
fixed_costs:
  fixed_om: {annual_cost: = 0.020675078 USD/kg * product.rate}
