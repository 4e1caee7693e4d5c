# Ship the methanol, or ship the hydrogen and make the methanol on arrival? Options A and B of Schorn et al. 2021, Fig. 12.
# The hydrogen is that of the paper's Eq. A1. Its shipping cost is that of Table 1 from Saudi Arabia to Germany.
extends: ../methanol-import.yaml
name: Methanol or hydrogen by ship (Schorn et al. 2021)
parameters: null
results: null
expect: null
scenarios: null
delivery: null

suppliers:
  hydrogen:
    extends: ../hydrogen.yaml
    product: {rate: null}
    parameters: {power: = product.rate * product.lhv / efficiency / economics.full_load_hours}

streams:
  hydrogen: {price: null, supplier: hydrogen}
  co2: {price: 50 EUR/t}

variants:
  cargo:
    methanol:
      delivery:
        legs:
          ship: {distance: 8100 km, rate: {library: liquid_fuel_shipping}}
    hydrogen:
      suppliers.hydrogen.delivery:
        legs:
          ship: {cost: 1.40 EUR/kg}
