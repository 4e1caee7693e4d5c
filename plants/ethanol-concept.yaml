# A concept with no equipment list yet: ethanol from gasified biomass. Run `cestea screen` on it.
# The capacity is that of the syngas case of Tsagkari et al. 2016. Every other input is ILLUSTRATIVE.
name: Thermochemical ethanol concept
basis: {currency: USD, year: 2023}

product: {name: ethanol, rate: 33 kt/a, lhv: 26.8 MJ/kg}

screening:
  trl: 4
  biorefinery: thermochemical_ethanol
  steps: 9  # functional units of the block diagram
  conversion: 0.25  # product over feed, by mass
  max_temperature: 870 degC
  max_pressure: 5 bar
  material_factor: 1.3
  energy_transfer: 110 MW  # Lange
  energy_loss: 45 MW
  taylor_scores: [2, 4, 7, 4, 3, 2, 6, 4, 2]  # one per step, from Taylor's table
  plant_items: 30  # Wilson, with three readings from his charts
  investment_factor: 2.0
  pressure_factor: 1.0
  temperature_factor: 1.2
  klumpar_factor: 60
  # Bridgwater A and Klumpar B are left without their inputs; the output says what they need.
  known_plant: {cost: 73 MUSD_2011, capacity: 24 kt/a, citation: "the median plant of Tsagkari et al. 2016, section 3.2"}

# Screening estimates can stand as cost sources, which gives the concept an LCOP.
equipment:
  whole_plant:
    plant_type: solid_fluid
    sources:
      petley: {screening: petley}
      lange: {screening: lange_transfer}
      scaled: {screening: power_law}

streams:
  wood: {kind: feedstock, per_product: 4 t/t, lhv: 18.5 MJ/kg, price: 80 USD/t}

labor: {steps: 4}
