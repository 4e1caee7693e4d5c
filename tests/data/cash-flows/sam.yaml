# Three power plants. The tables sam-a.csv to sam-c.csv hold what NREL-PySAM 7.1.1.post1 (Singleowner) computes.
method: annuity
basis: {currency: USD, year: 2023}
parameters: {capacity: 10000 kW, federal_tax: 21 %, state_tax: 7 %}
economics: {lifetime: 20 a}
product: {name: power, rate: 43.8 GWh/a, price: 0.07 USD/kWh, escalation: 1 %, report_in: [USD/kWh]}
equipment:
  plant: {plant_type: turnkey, cost: 20 MUSD}
fixed_costs:
  by_capacity: {annual_cost: = 40 USD/kW * capacity}
finance:
  conventions: sam
  discount_rate: 6 %
  inflation: 2.5 %
  tax_rate: = state_tax + federal_tax * (1 - state_tax)
  depreciation: macrs_5
scenarios:
  a:
    parameters.state_tax: 0
    product.degradation: 0.5 %
    fixed_costs.by_output: {per_product: 4 USD/MWh}
  b:
    product: {rate: 35.04 GWh/a, price: 0.045 USD/kWh, escalation: 2 %}
    equipment.plant.cost: 16 MUSD
    fixed_costs.by_capacity: {annual_cost: = 45 USD/kW * capacity, escalation: = finance.inflation + 1 %}
    finance:
      equity: 50 %
      loan: {interest_rate: 6 %, term: 15 a}
      credits:
        production:   # 0.03 USD/kWh rising by 2.5 %, which SAM rounds to 0.001
          years: 10
          per_product:
            by_year: {1: 30 USD/MWh, 3: 32 USD/MWh, 4: 32 USD/MWh, 9: 37 USD/MWh}
  c:
    economics.lifetime: 25 a
    product: {rate: 21.9 GWh/a, price: 0.055 USD/kWh, escalation: 1.5 %, degradation: 0.7 %}
    equipment.plant.cost: 12 MUSD
    fixed_costs:
      by_capacity: {annual_cost: = 20 USD/kW * capacity}
      by_output: {per_product: 2 USD/MWh}
      flat: {annual_cost: 50000 USD/a}
    finance:
      discount_rate: 5.5 %
      inflation: 2 %
      equity: 60 %
      loan: {interest_rate: 5 %, term: 18 a}
      depreciation: [3.33 %, 6.67 %, 6.67 %, 6.67 %, 6.67 %, 6.67 %, 6.67 %, 6.66 %,
                     6.67 %, 6.66 %, 6.67 %, 6.66 %, 6.67 %, 6.66 %, 6.67 %, 3.33 %]
      salvage: 10 %
      credits: {investment: {share_of_fci: 30 %}}
