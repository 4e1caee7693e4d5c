# Unsubsidized power: Lazard's Levelized Cost of Energy Analysis, version 13.0 (2019). Its inputs and results are
# second-hand, from the transcript in fraboniface/lazard_lcoe (commit 717eb55). The plant is onshore wind, low case.
name: Levelized cost of energy (Lazard)
method: annuity
basis: {currency: USD, year: 2019}
parameters: {capacity: 150 MW, capital: 1100 USD/kW, fixed: 28 USD/(kW*a), variable: 0 USD/MWh, heat_rate: 0 Btu/kWh}
economics: {lifetime: 20 a, full_load_hours: 55 %}
product: {name: electricity, rate: = capacity, report_in: [USD/MWh]}
equipment:
  plant: {plant_type: turnkey, cost: = capacity * capital}
streams:
  gas: {kind: feedstock, per_product: = heat_rate, price: 3.45 USD/MMBtu}
  supplies: {kind: consumable, rate: = capacity, price: = variable, escalation: 2.25 %}
fixed_costs:
  operation: {annual_cost: = capacity * fixed, escalation: 2.25 %}
finance:
  discount_rate: 12 %
  equity: 40 %
  loan: {interest_rate: 8 %}
  tax_rate: 40 %
  depreciation: macrs_5
  tax_losses: refunded
  construction_interest: none  # the capital cost includes it
  money_of: year_1
scenarios:
  onshore_high:
    parameters: {capital: 1500 USD/kW, fixed: 36.5 USD/(kW*a)}
    economics.full_load_hours: 38 %
  offshore_low:
    parameters: {capacity: 210 MW, capital: 2350 USD/kW, fixed: 80 USD/(kW*a)}
  offshore_high:
    parameters: {capacity: 385 MW, capital: 3550 USD/kW, fixed: 110 USD/(kW*a)}
    economics.full_load_hours: 45 %
  peaking_low:
    parameters: {capacity: 240 MW, capital: 700 USD/kW, fixed: 5.5 USD/(kW*a), variable: 4.75 USD/MWh, heat_rate: 9804 Btu/kWh}
    economics.full_load_hours: 10 %
    finance.depreciation: macrs_20
  peaking_high:
    parameters: {capacity: 50 MW, capital: 950 USD/kW, fixed: 20.75 USD/(kW*a), variable: 6.25 USD/MWh, heat_rate: 8000 Btu/kWh}
    economics.full_load_hours: 10 %
    finance.depreciation: macrs_20
  combined_cycle_low:
    parameters: {capacity: 550 MW, capital: 700 USD/kW, fixed: 11 USD/(kW*a), variable: 3 USD/MWh, heat_rate: 6133 Btu/kWh}
    economics.full_load_hours: 70 %
    finance.depreciation: macrs_20
  combined_cycle_high:
    parameters: {capacity: 550 MW, capital: 1300 USD/kW, fixed: 13.5 USD/(kW*a), variable: 3.75 USD/MWh, heat_rate: 6900 Btu/kWh}
    finance.depreciation: macrs_20
