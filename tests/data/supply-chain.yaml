# A chain with a shared supplier, legs, a co-product and a cash flow. All figures are illustrative.
method: annuity
basis: {currency: EUR, year: 2023}
economics: {interest_rate: 8 %, lifetime: 10 a}
product: {name: methanol, rate: 100 kt/a, lhv: 19.9 MJ/kg, price: 1200 EUR/t, price_at: delivery, allocation: value}
equipment:
  synthesis: {plant_type: turnkey, cost: 60 MEUR}
streams:
  hydrogen: {kind: feedstock, per_product: 0.19 t/t, supplier: electrolysis}
  power: {kind: utility, per_product: 0.3 MWh/t, supplier: wind}
  co2: {kind: feedstock, per_product: 1.38 t/t, price: 80 EUR/t, carbon: air, emission_factor: 30 kg/t}
  steam: {kind: coproduct, per_product: 0.2 MWh/t, price: 20 EUR/MWh}
delivery:
  legs:
    ship: {transport: methanol_ship, distance: 12500 km}
finance: {}
suppliers:
  wind:
    basis: {currency: USD, year: 2020}
    product: {name: electricity, emission_factor: 12 g/kWh}
    equipment:
      farm:
        plant_type: turnkey
        scale: = product.rate
        sources:
          low: {specific_cost: 300 USD_2020/(MWh/a)}
          high: {specific_cost: 400 USD_2020/(MWh/a)}
  electrolysis:
    product: {name: hydrogen}
    equipment:
      stacks: {plant_type: turnkey, reference_cost: 100 MEUR_2023, reference_scale: 10 kt/a, scaling_factor: 0.8, scale: = product.rate}
    streams:
      power: {kind: utility, per_product: 52 kWh/kg, supplier: wind}
    delivery:
      legs:
        pipe: {distance: 100 km, rate: 0.2 EUR/(t*km), loss: 1 %, emission_factor: 20 g/(t*km)}
