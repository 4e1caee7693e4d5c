# Hydrogen from PEM electrolysis, started in 2040, under the conventions of the US DOE's H2A model.
# The inputs are pyH2A's (github.com/jschneidewind/pyH2A, Input/210215_Future_PEM.md), for which it gives 4.528 USD/kg.
#
#   cestea cashflow h2a-electrolysis.yaml
#   cestea diff h2a-electrolysis.yaml h2a-electrolysis.yaml:cestea_conventions
name: PEM electrolysis by H2A
method: annuity
basis: {currency: USD, year: 2016}
economics: {interest_rate: 8 %, lifetime: 40 a, full_load_hours: = 97 % * 8760 h}
product: {name: hydrogen, rate: 59150 kg/d, report_in: [USD/kg]}

equipment:
  plant: {name: Depreciable capital, plant_type: turnkey, cost: 42594996 USD}

streams:
  electricity:
    kind: utility
    per_product: 51.3 kWh/kg
    price:
      by_year:
        {2040: 21.55472 USD/GJ, 2041: 21.49132 USD/GJ, 2042: 21.51625 USD/GJ, 2043: 21.58191 USD/GJ,
         2044: 21.66323 USD/GJ, 2045: 21.74237 USD/GJ, 2046: 21.82282 USD/GJ, 2047: 21.89502 USD/GJ,
         2048: 21.97624 USD/GJ, 2049: 22.04660 USD/GJ, 2050: 22.11482 USD/GJ, 2051: 22.13488 USD/GJ,
         2052: 22.15495 USD/GJ, 2053: 22.17505 USD/GJ, 2054: 22.19516 USD/GJ, 2055: 22.21529 USD/GJ,
         2056: 22.23741 USD/GJ, 2057: 22.25955 USD/GJ, 2058: 22.28171 USD/GJ, 2059: 22.30390 USD/GJ,
         2060: 22.32611 USD/GJ, 2061: 22.33682 USD/GJ, 2062: 22.34754 USD/GJ, 2063: 22.35827 USD/GJ,
         2064: 22.36900 USD/GJ, 2065: 22.37974 USD/GJ, 2066: 22.39010 USD/GJ, 2067: 22.40047 USD/GJ,
         2068: 22.41084 USD/GJ, 2069: 22.42122 USD/GJ, 2070: 22.43160 USD/GJ, 2071: 22.43838 USD/GJ,
         2072: 22.44516 USD/GJ, 2073: 22.45194 USD/GJ, 2074: 22.45872 USD/GJ, 2075: 22.46551 USD/GJ,
         2076: 22.46297 USD/GJ, 2077: 22.46043 USD/GJ, 2078: 22.45789 USD/GJ, 2079: 22.45535 USD/GJ}
  water: {kind: feedstock, per_product: 3.78 gal/kg, price: 0.00237495 USD/gal}

labor: {annual_cost: 1040000 USD/a}
fixed_costs:
  administration: {annual_cost: = 20 % * labor.annual_cost}
  property_tax_and_insurance: {annual_cost: = 2 % * (fci + land)}
  repairs: {annual_cost: 899894 USD/a}

finance:
  conventions: h2a
  start_year: 2040
  discount_rate: 8 %                          # real
  inflation: 1.9 %
  tax_rate: = 6 % + 21 % * (1 - 6 %)          # state and federal
  construction: [8 %, 60 %, 32 %]
  land: 250000 USD
  equity: 40 %
  loan: {interest_rate: 3.7 %}
  depreciation: macrs_20
  startup: {duration: 1 a, revenue: 50 %, variable_cost: 75 %, fixed_cost: 75 %}
  replacements:
    stacks: {cost: 4499471 USD, every: 10 a}
    unplanned: {share_of_fci: 0.5 %, every: 1 a, first: 1}
  salvage: 10 %
  decommissioning: 10 %

scenarios:
  cestea_conventions: {finance.conventions: cestea}
  production_credit: {finance.credits.clean_hydrogen: {per_product: 3 USD/kg, years: 10}}
