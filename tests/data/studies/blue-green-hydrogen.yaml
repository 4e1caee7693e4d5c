# Blue and green hydrogen against natural gas: Ueckerdt et al. 2024, Joule, doi:10.1016/j.joule.2023.12.004. The inputs and
# results are from running the authors' blue-green-H2 (commit 7834466, MIT) for 2030, progressive case, high gas price.
# Its inputs between 2025 and 2050 are interpolated, and all amounts are per MWh of hydrogen. The size has no effect.
name: Blue and green hydrogen (Ueckerdt et al.)
method: annuity
basis: {currency: EUR, year: 2023}  # its money has no year, so nothing is escalated
parameters:
  leakage: 0.82 %
  transport_emissions: 3 %  # of all other emissions
economics: {interest_rate: 8 %, lifetime: 20 a, full_load_hours: 8322 h}
product:
  name: hydrogen
  rate: 100 MW
  report_in: [EUR/MWh]
  price_at: delivery
  emission_factor: 0 g/MJ
  replaces: {name: natural gas, price: 45 EUR/MWh, emission_factor: = (56 + 8.3 + 0.7 + leakage * 606.06) * 1 g/MJ}
equipment:
  plant: {plant_type: turnkey, scale: 100 MW, specific_cost: 900 EUR_2023/kW}
streams:
  gas:
    kind: feedstock
    per_product: = 1 MWh/MWh / 73.53 %
    price: 40 EUR/MWh
    # Direct, electricity, supply chain, CO2 storage, other, and methane
    emission_factor: = (4.9 + 0.2 + 10.9 + 0.3 + 1.0 + leakage * 710) * 1 g/MJ * 73.53 % * (1 + transport_emissions)
  electricity: {kind: utility, per_product: = 1 MWh/MWh / 25, price: 60 EUR/MWh, emission_factor: 0 g/MJ}
  captured: {kind: waste, per_product: = 0.8004 * 0.333 t/MWh, price: 10 EUR/t, emission_factor: 0 t/t}
  supplies: {kind: consumable, rate: 100 MW, price: 0.252 EUR/MWh, emission_factor: 0 g/MJ}
fixed_costs:
  operation: {annual_cost: = 100 MW * 24 EUR/(kW*a)}
delivery: {cost: 27 EUR/MWh}
scenarios:
  green:
    economics: {lifetime: 15 a, full_load_hours: 40 %}
    equipment.plant: {scale: = 100 MW / 65 %, specific_cost: 400 EUR_2023/kW}
    streams:
      gas: null
      captured: null
      electricity: {per_product: = 1 MWh/MWh / 65 %, price: 39.33 EUR/MWh, emission_factor: = 24.8 g/kWh * (1 + transport_emissions)}
      supplies: {price: 0.4 EUR/MWh, emission_factor: = 0.108 * 30 g/kWh * (1 + transport_emissions)}
    # Its code takes 3 % of the capital charge, and leaves out the efficiency there.
    fixed_costs.operation.annual_cost: = 3 % * annuity_factor * fci * 65 %
