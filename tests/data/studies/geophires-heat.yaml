# Geothermal heat: example 2 of NREL's GEOPHIRES-X (commit 0936585, MIT), from the output file that its tests expect.
# The costs and the yearly output are its results, to the digits that it prints, so this tests the cash flow.
name: Geothermal heat (GEOPHIRES)
method: annuity
basis: {currency: USD, year: 2023}  # its money has no year, so nothing is escalated
economics: {interest_rate: 5 %, lifetime: 25 a, full_load_hours: 90 %}
product:
  name: heat
  rate: {by_year: {file: geophires-heat.csv, column: heat}}
  price: 0.025 USD/kWh
  report_in: [USD/MMBtu]
equipment:
  wells: {plant_type: turnkey, cost: 17.38 MUSD}
  stimulation: {plant_type: turnkey, cost: 3.02 MUSD}
  surface_equipment: {plant_type: turnkey, cost: 10.85 MUSD}
  exploration: {plant_type: turnkey, cost: 4.49 MUSD}
fixed_costs:
  wellfield: {annual_cost: 0.38 MUSD/a}
  surface_plant: {annual_cost: 0.67 MUSD/a}
finance: {tax_rate: 0 %}
scenarios:
  # GEOPHIRES counts the pumps' power in its levelized cost, but not in its NPV.
  # It also leaves the first year undiscounted there.
  levelized:
    finance.production_starts: in_last_year_of_spending
    streams.pumps: {kind: utility, rate: {by_year: {file: geophires-heat.csv, column: pumps}}, price: 0.05 USD/kWh}
