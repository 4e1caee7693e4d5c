# Carbon monoxide by CO2 electrolysis: Da Cunha and Resasco 2024, ACS Energy Letters 9, 5550. The inputs and results are
# from running the authors' co2r-tea-jupyter (commit d0badc6, MIT) for its default case with plug flow. The flows and the
# Faradaic efficiency are results of its process model, so this tests the capital and the operating costs.
name: CO2 electrolysis (Da Cunha and Resasco)
method: annuity
basis: {currency: USD, year: 2024, cost_index: {2024: 800, 2020: 596.2}}
parameters:
  current: = 50 t/d / (28.0101 g/mol) * 2 * 96485.33 A*s/mol / 81.155288 %
  area: = current / (472.1 mA/cm2)
# Its levelized cost charges no interest. The factor is for contractors and contingencies.
economics: {interest_rate: 0 %, lifetime: 20 a, full_load_hours: 8400 h, capital_factor: 1.18, working_capital: = 15 % * fci}
product: {name: carbon monoxide, rate: 50 t/d, price: 0.84502629 USD/kg, report_in: [USD/kg]}
equipment:
  electrolyzer: {plant_type: fluid, cost: = 1.12 * area * 5173.974906 USD/m2}
  balance_of_plant: {plant_type: fluid, cost: = 34.5 % * equipment.electrolyzer.cost}
  co2_separation:
    {plant_type: fluid, scale: 3.7540016 m3/s, reference_scale: 1000 m3/h, reference_cost: 1989043 USD_2020, scaling_factor: 0.7,
     extrapolate: true}
  hydrogen_separation:
    {plant_type: fluid, scale: 0.65417698 m3/s, reference_scale: 1000 m3/h, reference_cost: 1989043 USD_2020, scaling_factor: 0.7}
  oxygen_separation:
    {plant_type: fluid, scale: 0.98126547 m3/s, reference_scale: 1000 m3/h, reference_cost: 1989043 USD_2020, scaling_factor: 0.7}
streams:
  co2: {kind: feedstock, rate: 78560.055 kg/d, price: 75 USD/t}
  water: {kind: feedstock, rate: 7467.6092 kg/d, price: 0.0145 USD/kg}
  electricity: {kind: utility, per_product: 31501.949 kJ/kg, price: 0.0815 USD/kWh}
labor: {annual_cost: = 4 * 80000 USD/a}
fixed_costs:
  supervision: {annual_cost: = 25 % * fixed.labor}
  salary_overhead: {annual_cost: = 50 % * (fixed.labor + fixed.supervision)}
  maintenance: {annual_cost: = 4 %/a * (tpec - equipment.electrolyzer.cost)}
  stacks: {annual_cost: = 3 * equipment.electrolyzer.cost / economics.lifetime}  # after 5, 10 and 15 years
  overhead: {annual_cost: = 65 % * (fixed.labor + fixed.supervision + fixed.salary_overhead + fixed.maintenance)}
  taxes_environment_and_rent: {annual_cost: = (2 % + 1 % + 2 %) / 1 a * tpec}
  general: {share_of_revenue: 9.55 %}
  # It sells the hydrogen, which raises the general expenses, but gives no credit for it in the levelized cost.
  general_on_hydrogen: {annual_cost: = 9.55 % * 835.59479 kg/d * 2 USD/kg * economics.full_load_hours}
