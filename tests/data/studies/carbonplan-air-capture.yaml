# Direct air capture with a solvent: the two test cases of CarbonPlan's calculator dac-costing (commit 06a208d, MIT).
# Its money has no year, so nothing is escalated.
name: Direct air capture (CarbonPlan)
method: annuity
basis: {currency: USD, year: 2019}
economics: {interest_rate: 8.5 %, lifetime: 20 a, full_load_hours: 7884 h, construction_time: 3 a}
parameters:
  load: 47 MW
product: {name: CO2, rate: 1 Mt/a, report_in: [USD/t]}
equipment:
  capture: {plant_type: turnkey, cost: 1029 MUSD}
  gas_turbine: {plant_type: turnkey, scale: = load, reference_cost: 968.5 MUSD_2019, reference_scale: 377 MW, scaling_factor: 0.7}
streams:
  capture_supplies: {kind: consumable, annual_cost: = 4 USD/t * product.rate}
  kiln_gas: {kind: utility, per_product: = 6.64 * 0.94709 MMBtu/t, price: 3.43 USD/MMBtu}  # 6.64 GJ/t, by its own conversion
  turbine_gas: {kind: utility, rate: = load * 7124 Btu/kWh, price: 3.43 USD/MMBtu}
  turbine_supplies: {kind: consumable, rate: = load, price: 5.82 USD/MWh}
fixed_costs:
  capture: {per_product: 34 USD/t}
  power: {annual_cost: = 10.36 MUSD/a * (load / 377 MW)^0.7}
scenarios:
  solar:
    parameters:
      load: 272 MW  # 38 MW of power and 234 MW of heat
      availability: 35.2 %
      storage: = load * 24 h * (1 - availability) / 85 %
      peak: = (load + 15 % * storage / 24 h) / availability
    equipment:
      capture: {cost: 936.01 MUSD}
      gas_turbine: null
      solar_farm:
        {plant_type: turnkey, scale: = peak, reference_cost: 199.7 MUSD_2019, reference_scale: 150 MW, scaling_factor: 0.95,
         construction_time: 2 a}
      battery:
        {plant_type: turnkey, scale: = storage, reference_cost: 69.2 MUSD_2019, reference_scale: 200 MWh, scaling_factor: 0.95,
         construction_time: 0 a, extrapolate: true}
    streams: {kiln_gas: null, turbine_gas: null, turbine_supplies: null}
    fixed_costs.power.annual_cost: = 2.28 MUSD/a * (peak / 150 MW)^0.95 + 1.24 MUSD/a * (storage / 200 MWh)^0.95
