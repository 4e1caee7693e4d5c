# Fischer-Tropsch synthesis with CO2 from the air. A heat pump supplies the capture. Yields and power are illustrative.
parameters:
  liquids: 1.35 t/t  # kerosene and naphtha, per tonne of kerosene
  captured: = 3.25 * liquids
  heat_pump_cop: 3
operation:
  synthesis:
    hydrogen: = 0.48 * liquids
    electricity: = 0.4 MWh/t + captured * (technology.capture.capture_electricity + technology.capture.heat / heat_pump_cop)
equipment:
  capture: {section: Carbon, technology: dac_solid, scale: = captured * operation.synthesis.capacity}
  fischer_tropsch: {section: Synthesis, technology: ft_from_hydrogen, scale: = liquids * operation.synthesis.capacity}
streams:
  co2: {section: Carbon, kind: feedstock, formula: CO2, carbon: air, per_product: = captured, price: 0 EUR/t, emission_factor: 0}
  naphtha: {section: Naphtha, kind: byproduct, formula: C7H16, per_product: = liquids - 1, price: = naphtha_price}
