# Electrolytic hydrogen by Eq. A1 of Schorn et al. 2021, with the assumptions of its Fig. A2.
name: Hydrogen by plain annuity (Schorn et al. 2021)
method: annuity
basis: {currency: EUR, year: 2020}  # the paper's money is undated; nothing here is escalated
economics: {interest_rate: 8 %, lifetime: 10 a, full_load_hours: 4000 h}
factors: {operation_and_maintenance: 3 %}

parameters:
  power: 100 MW  # any size gives the same cost per kg
  efficiency: 70 %

product: {name: hydrogen, rate: = efficiency * power, lhv: 33.33 kWh/kg, report_in: [EUR/kg, EUR/MWh]}

equipment:
  electrolyzer: {plant_type: electrolyzer, scale: = power, specific_cost: 400 EUR_2020/kW}

streams:
  electricity: {kind: utility, rate: = power, price: 20 EUR/MWh}

expect:
  lcop: {min: 1.804 EUR/kg, max: 1.806 EUR/kg}  # Eq. A1, worked by hand
