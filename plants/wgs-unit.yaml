# The water-gas shift unit of Dossow et al. 2024, Table 8. The table gives no cost year; 2023 is assumed.
# There is no product, so the run ends at TCI.
name: Water-gas shift unit
basis: {currency: EUR, year: 2023}

equipment:
  reactor:
    name: WGS reactor
    plant_type: fluid  # solid, solid_fluid, fluid, electrolyzer or turnkey
    sources:  # min, mean and max are taken over these
      first: {cost: 3.10 MEUR}
      second: {cost: 4.30 MEUR}
  cooler: {name: Cooler, plant_type: fluid, cost: 0.11 MEUR}
  separator: {name: Gas-liquid separator, plant_type: fluid, cost: 0.06 MEUR}
  heater: {name: Heater, plant_type: fluid, cost: 0.02 MEUR}

expect:  # `cestea run` exits with status 1 if a mean leaves its bounds
  tpec: {min: 3.885 MEUR, max: 3.895 MEUR}
