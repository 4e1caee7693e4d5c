# Ammonia from bought hydrogen: the test case of NREL's GreenHEART (commit fdb6d79, BSD 3-clause).
name: Ammonia synthesis (GreenHEART)
method: annuity
basis: {currency: USD, year: 2022, cost_index: {2022: 816, 2016: 541.7}}
parameters:
  capacity: 362560672.27155423 kg/a
  reference: = 365 * 1266638.4 kg/a
  ratio: = capacity / reference
economics: {lifetime: 30 a, interest_rate: 10.893 %, working_capital: = 1 a / 12 * ccop}
product: {name: ammonia, rate: = 90 % * capacity, report_in: [USD/kg]}
equipment:
  air_separation: {plant_type: turnkey, scale: = capacity, reference_scale: = reference, scaling_factor: 0.6, reference_cost: 22506100 USD_2016}
  synthesis: {plant_type: turnkey, scale: = capacity, reference_scale: = reference, scaling_factor: 0.6, reference_cost: 18642800 USD_2016}
  boiler: {plant_type: turnkey, scale: = capacity, reference_scale: = reference, scaling_factor: 0.6, reference_cost: 7069100 USD_2016}
  cooling_tower: {plant_type: turnkey, scale: = capacity, reference_scale: = reference, scaling_factor: 0.6, reference_cost: 4799200 USD_2016}
capital_costs:
  other: {name: Depreciable non-equipment, amount: = 42 % * fci + 4112701.84103543 USD * ratio}
  installation: {amount: = 1 a * fcop + finance.land, depreciable: false}  # it charges one year's fixed costs, with the land
streams:
  hydrogen: {kind: feedstock, per_product: 0.197284403 kg/kg, price: 4.2986685034417045 USD/kg}
  electricity: {kind: utility, per_product: 0.1207 kWh/kg, price: 89.42320514456621 USD/MWh}
  cooling_water: {kind: utility, per_product: 0.049236824 gal/kg, price: 0.00291 USD/gal}
  catalyst: {kind: consumable, per_product: 0.000091295354067341 kg/kg, price: 23.19977341 USD/kg}
labor: {annual_cost: = 57 * 50 USD/h * 2080 h/a * ratio^0.25}
fixed_costs:
  administration: {annual_cost: = 20 % * fixed.labor}
  tax_and_insurance: {annual_cost: = 2 %/a * (fci + capital_costs.other)}
  maintenance: {annual_cost: = 0.5 %/a * fci * ratio^0.6}
finance:
  land: = 2.5 MUSD * ratio^0.6
  tax_rate: 25.74 %
  depreciation: macrs_7
  tax_losses: refunded
  equity: = 1 / (1 + 0.624788)
  loan: {interest_rate: 5.0049 %}
  loan_repaid: at_end
  construction: [100 %, 0 %, 0 %, 0 %]  # all is paid at the start of 36 months
  construction_interest: deducted
