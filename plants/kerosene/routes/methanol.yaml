# Methanol from bought CO2, converted to kerosene. Yields, power and the emission factor are illustrative.
parameters: {methanol: 2.4 t/t}
operation:
  synthesis: {hydrogen: = 0.195 * methanol, electricity: 0.7 MWh/t}
equipment:
  methanol_loop: {section: Synthesis, technology: methanol_synthesis, scale: = methanol * operation.synthesis.capacity}
  jet_unit: {section: Synthesis, technology: methanol_to_jet, scale: = operation.synthesis.capacity}
streams:
  co2: {section: Carbon, kind: feedstock, formula: CO2, carbon: biogenic, per_product: = 1.4 * methanol, price: = co2_price, emission_factor: 30 kg/t}
