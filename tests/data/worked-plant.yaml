# An invented plant that uses each rule of the method once. derivations/worked_plant.py works out its results.
name: Worked example
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 7 %, lifetime: 25 a, amortization: 20 a, full_load_hours: 7500 h}
product: {name: methanol, rate: 10 t/h}
equipment:
  electrolyzer:
    plant_type: electrolyzer
    scale: 100 MW
    specific_cost: 1200 EUR_2017/kW
    stack: {share: 60 %, lifetime: 66790 h}
  air_capture:
    plant_type: turnkey
    scale: 14 t/h
    specific_cost: 730 EUR_2020/(t/a)
  reactor:
    plant_type: fluid
    scale: 10 t/h
    sources:
      small: {reference_cost: 2 MUSD_2007, reference_scale: 120 t/d, scaling_factor: 0.65}
      built: {reference_cost: 21 MEUR_2018, reference_scale: 20 t/h, scaling_factor: 0.7, scope: installed}
      giant: {reference_cost: 40 MUSD_2002, reference_scale: 5000 t/d, scaling_factor: 0.6}  # excluded
  column:
    plant_type: fluid
    scale: 15 t/h
    max_scale: 6 t/h
    material_factor: 1.3
    reference_cost: 400 kEUR_2014
    reference_scale: 4000 kg/h
    scaling_factor: 0.6
  compressor:
    plant_type: fluid
    scale: 1.5 MW
    correlation: towler.compressor.centrifugal
  conveyor: {plant_type: solid, cost: 0.2 MEUR, count: 2}
streams:
  electricity: {kind: utility, rate: 110 MW, price: 60 EUR/MWh}
  water: {kind: feedstock, rate: 18 m3/h, price: 4.10 EUR_2018/m3}
  steam: {kind: byproduct, per_product: 0.8 t/t, price: 20 EUR/t}
catalysts:
  methanol_catalyst:
    gas_flow: 120000 Nm3/h
    ghsv: 10000 1/h
    bed_density: 1200 kg/m3
    makeup: 0.075 %/d
    price: 21.36 USD_2007/kg
labor: {steps: 4}
