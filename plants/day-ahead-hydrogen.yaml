# Hydrogen for a steady offtaker, made in the cheaper hours of western Denmark's day-ahead market of 2023.
# Costs and prices are from the library (`cestea library show ID`). Every other figure is illustrative.
name: Hydrogen on day-ahead prices
basis: {currency: EUR, year: 2023, technology_year: 2030}
economics: {interest_rate: 7 %, lifetime: 25 a}

product: {name: hydrogen, rate: 10000 t/a, formula: H2, report_in: [EUR/kg, EUR/MWh]}

# The capacities are a first guess; `cestea optimize` weighs a larger electrolyzer and store against cheaper hours.
operation:
  grid:
    price: {library: denmark-dk1-2023, column: price}
    surcharge: 15 EUR/MWh  # fees and levies
  electrolyzer: {capacity: 100 MW, demand: = technology.electrolyzer.electricity}
  hydrogen_storage: {capacity: 60 t}
  delivery: constant

equipment:
  electrolyzer: {technology: alkaline_electrolyzer, scale: = operation.electrolyzer.capacity}
  hydrogen_tanks: {technology: h2_storage_tank, scale: = operation.hydrogen_storage.capacity}
  hydrogen_compressor: {technology: h2_compression, scale: = operation.electrolyzer.capacity / operation.electrolyzer.demand}

streams:
  water: {kind: feedstock, per_product: 10 kg/kg, density: 1000 kg/m3, price: {library: demineralized_water}}

scenarios:
  as_made:  # a pipeline takes the hydrogen whenever it comes
    operation.delivery: any
    operation.hydrogen_storage: null
    equipment.hydrogen_tanks: null
    equipment.hydrogen_compressor: null
  merchant:  # as above, and only in those hours that lower LCOP
    product.rate: null
    operation.delivery: any
    operation.hydrogen_storage: null
    equipment.hydrogen_tanks: null
    equipment.hydrogen_compressor: null

uncertainty:  # neither changes the dispatch
  operation.grid.surcharge: {triangular: [5 EUR/MWh, 15 EUR/MWh, 40 EUR/MWh]}
  economics.interest_rate: {uniform: [5 %, 10 %]}
