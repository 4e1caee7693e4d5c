# Methanol from bought hydrogen and CO2, after Schorn et al. 2021.
# FITTED: the labor cost, which the paper does not print, and the shortest and longest shipping distance.
# The scenario turton_labor needs no fitted labor. docs/validation.md compares the results with the paper's.
name: Methanol import (Schorn et al. 2021)
method: turton
basis: {currency: EUR, year: 2020}  # the paper's money is undated; nothing here is escalated

economics:
  interest_rate: 8 %
  lifetime: 20 a
  full_load_hours: 8000 h
  working_capital_interest: simple  # ASSUMED, on the method's 15 % of TCI; labor is fitted with it

factors:  # Table A1
  laboratory: 20 %
  royalties: 1 %
  overhead_capital: 6 %
  administration_capital: 1.5 %
  distribution: 0
  research: 0

parameters:
  hydrogen_at_origin: 4.6 EUR/kg  # the base case of Fig. 9
  hydrogen_shipping: 0 EUR/kg

product:
  name: methanol
  rate: 434 kt/a
  formula: CH3OH
  lhv: 19.9 MJ/kg
  report_in: [EUR/t, EUR/GJ, EUR/l_DE]
  bands:  # Table 2
    competitive: {max: 600 EUR/t}
    possibly competitive: {max: 1200 EUR/t}
    not competitive: {}

equipment:
  synthesis: {name: Methanol synthesis, section: Synthesis, plant_type: turnkey, cost: 60 MEUR, citation: "Schorn et al. 2021, section 2.2"}

streams:  # Figs. 7 and 9; the steam is not credited
  hydrogen: {section: Hydrogen, kind: feedstock, per_product: 0.189 t/t, formula: H2, lhv: 33.33 kWh/kg, price: = hydrogen_at_origin}
  co2: {name: CO2, section: Carbon dioxide, kind: feedstock, per_product: 1.373 t/t, formula: CO2, price: 70 EUR/t}
  electricity: {section: Synthesis, kind: utility, per_product: 0.556 MJ/kg, price: 97.6 EUR/MWh}
  water: {section: Synthesis, kind: waste, per_product: 0.562 t/t, formula: H2O}

labor:
  annual_cost: 1.4 MEUR/a  # FITTED to Table 2

delivery:
  distance: 10000 km
  rate: {library: liquid_fuel_shipping}

results:
  liquid_hydrogen:
    label: Liquid hydrogen at the harbor
    formula: = (hydrogen_at_origin + hydrogen_shipping) / streams.hydrogen.lhv
    unit: EUR/GJ

expect:
  lcop.per_l_DE: {min: 1.865 EUR/l_DE, max: 1.875 EUR/l_DE}  # Fig. 9

# The routes of Table 1. Fig. 11's 0.20 and 0.34 EUR/GJ give the shortest and longest distance; 8100 km is assumed.
scenarios:
  # Labor by Turton's formula, as the paper says: 4 compressors, 6 exchangers, a reactor and a column (Fig. 6).
  turton_labor:
    labor: {annual_cost: null, steps: 12}
  chile_usa:
    parameters: {hydrogen_at_origin: 1.35 EUR/kg, hydrogen_shipping: 1.35 EUR/kg}
    streams.co2.price: 30 EUR/t
    delivery.distance: 7900 km
    expect: {lcop.per_l_DE: null, delivered_cost: {min: 364.5 EUR/t, max: 375.5 EUR/t}}  # 370, the paper's lowest
  australia_japan:
    parameters: {hydrogen_at_origin: 1.88 EUR/kg, hydrogen_shipping: 1.42 EUR/kg}
    streams.co2.price: 50 EUR/t
    delivery.distance: 8100 km
    expect: {lcop.per_l_DE: null, delivered_cost: {min: 370 EUR/t, max: 591 EUR/t}}
  saudi_arabia_germany:
    parameters: {hydrogen_at_origin: 2.00 EUR/kg, hydrogen_shipping: 1.40 EUR/kg}
    streams.co2.price: 50 EUR/t
    delivery.distance: 8100 km
    expect: {lcop.per_l_DE: null, delivered_cost: {min: 25 EUR/GJ, max: 30 EUR/GJ}}
  saudi_arabia_japan:
    parameters: {hydrogen_at_origin: 2.00 EUR/kg, hydrogen_shipping: 1.70 EUR/kg}
    streams.co2.price: 100 EUR/t
    delivery.distance: 13400 km
    expect: {lcop.per_l_DE: null, delivered_cost: {min: 582 EUR/t, max: 600 EUR/t}}  # 591, the paper's highest
  # Option B of Fig. 12: ship the hydrogen instead. Combine it with a route, as in chile_usa+at_destination.
  at_destination:
    streams.hydrogen.price: = hydrogen_at_origin + hydrogen_shipping
    delivery.distance: 0 km
    expect: null
