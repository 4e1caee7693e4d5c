# Power plants with four kinds of loan. The tables sam-debt-*.csv are from NREL-PySAM 7.1.1.post1 (Singleowner).
method: annuity
basis: {currency: USD, year: 2023}
parameters: {capacity: 50000 kW, state_tax: 7 %}
economics: {lifetime: 25 a}
product: {name: power, rate: 131.4 GWh/a, price: 0.056 USD/kWh, escalation: 1 %, degradation: 0.5 %, report_in: USD/kWh}
equipment:
  plant: {plant_type: turnkey, cost: 60 MUSD}
fixed_costs:
  upkeep: {annual_cost: = 22 USD/kW * capacity}
  service: {per_product: 1.5 USD/MWh}
finance:
  conventions: sam
  discount_rate: 6.4 %
  inflation: 2.5 %
  tax_rate: = state_tax + 21 % * (1 - state_tax)
  depreciation: macrs_5
  loan: {interest_rate: 6 %, term: 18 a, dscr: 1.4}
scenarios:
  sculpted: {finance.loan_repaid: sculpted}
  capped: {finance.loan.max_share: 60 %}
  credit:
    parameters: {capacity: 100000 kW, state_tax: 6 %}
    product: {rate: 350.4 GWh/a, price: 0.035 USD/kWh, escalation: 2 %, degradation: null}
    equipment.plant.cost: 150 MUSD
    fixed_costs: {upkeep: {annual_cost: = 42 USD/kW * capacity, escalation: 3 %}, service: null}
    finance:
      discount_rate: 6.5 %
      credits: {production: {per_product: 28 USD/MWh, years: 10}}
      loan: {interest_rate: 5 %, term: 15 a}
  grace:
    parameters: {capacity: 20000 kW, state_tax: 0 %}
    economics.lifetime: 20 a
    product: {rate: 78.84 GWh/a, price: 0.068 USD/kWh, escalation: 1.5 %, degradation: null}
    equipment.plant.cost: 36 MUSD
    fixed_costs: {upkeep: {annual_cost: = 45 USD/kW * capacity + 120 kUSD}, service: null}
    finance:
      discount_rate: 7 %
      inflation: 2 %
      equity: 40 %
      loan: {interest_rate: 5.5 %, term: 14 a, grace: 2 a, dscr: null}
      loan_repaid: equal_principal
