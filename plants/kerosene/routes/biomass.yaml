# Fischer-Tropsch synthesis from gasified wood, with added hydrogen. Yields, power and the emission factor are illustrative.
parameters:
  liquids: 1.35 t/t  # kerosene and naphtha, per tonne of kerosene
  wood: = 1.85 * liquids
operation:
  synthesis: {hydrogen: = 0.24 * liquids, electricity: 1.1 MWh/t, min_load: 70 %}
equipment:
  gasifier: {section: Carbon, technology: gasifier_entrained_flow, measure: dry biomass feed, scale: = wood * operation.synthesis.capacity}
  gas_cleaning: {section: Carbon, technology: syngas_cleanup, scale: = wood * operation.synthesis.capacity}
  fischer_tropsch: {section: Synthesis, technology: ft_from_syngas, scale: = liquids * operation.synthesis.capacity}
streams:
  wood: {section: Carbon, kind: feedstock, formula: CH1.44O0.66, carbon: biogenic, per_product: = wood, price: = wood_price, emission_factor: 50 kg/t}
  naphtha: {section: Naphtha, kind: byproduct, formula: C7H16, per_product: = liquids - 1, price: = naphtha_price}
