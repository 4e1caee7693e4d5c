# Power from the German grid, at the day-ahead prices of 2024.
operation:
  grid:
    section: Power
    price: {library: germany-2024, column: price}
    surcharge: 8 EUR/MWh  # illustrative
    emission_factor: {library: grid_deu}
delivery: {distance: 250 nmi}  # illustrative
