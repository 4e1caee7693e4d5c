# Round costs for testing. The output of each hour is min(wind + solar, 100 MW) / 52 kWh/kg.
name: Case n, hydrogen without a rate, in seven weather years
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 0, lifetime: 10 a}
product: {name: hydrogen}
operation:
  weather_years: all
  generators:
    wind: {capacity: 200 MW, profile: {library: spain-2011-2017, column: wind}}
    solar: {capacity: 100 MW, profile: {library: spain-2011-2017, column: solar}}
  electrolyzer: {capacity: 100 MW, demand: 52 kWh/kg}
equipment:
  plant: {plant_type: turnkey, cost: 520 MEUR}
