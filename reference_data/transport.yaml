# Modes of transport. `fields` are keys of a leg's `transport`, which schemas/plant/transport.json describes.
# A `caution` is shown as a note when a plant uses the mode.
ammonia_ship:
  subject: ammonia by ship, 53,000 t
  fields:
    {cargo: ammonia, formula: NH3, lhv: 18.6 MJ/kg, investment: 80.6 MEUR_2019, capacity: 53000 t, lifetime: 20 a,
     fixed_om: 4 %/a, speed: 37 km/h, transfer_time: 48 h, energy_use: 0.5675 MWh/km}
  citation: Cihlar et al. 2020, Table 3-B, after IEA 2019; the voyage after Hampp, TRACE
  checked: &by_analogy "grade C: some figures are by analogy; transcribed from PyPSA technology-data and TRACE"
  note: Speed, port time and fuel are those of an LNG carrier. The lifetime is the compilers' guess. No boil-off is counted.
methanol_ship:
  subject: methanol by ship, 75,000 t
  fields:
    {cargo: methanol, formula: CH3OH, lhv: 19.93 MJ/kg, investment: 35 MEUR_2020, capacity: 75000 t, lifetime: 15 a,
     fixed_om: 5 %/a, speed: 27.8 km/h, transfer_time: 48 h, energy_use: 0.2428 MWh/km}
  citation: &tanker Runge et al. 2020, Table 10; the voyage after Hurskainen 2019, Table 8
  checked: *by_analogy
  note: &as_lohc The figures are those of a chemical tanker for LOHC.
fischer_tropsch_ship:
  subject: Fischer-Tropsch or other liquid fuel by ship, 75,000 t
  fields:
    {cargo: liquid fuel, lhv: 43.02 MJ/kg, investment: 35 MEUR_2020, capacity: 75000 t, lifetime: 15 a,
     fixed_om: 5 %/a, speed: 27.8 km/h, transfer_time: 48 h, energy_use: 0.2428 MWh/km}
  citation: *tanker
  checked: *by_analogy
  note: *as_lohc
liquid_hydrogen_ship:
  subject: liquid hydrogen by ship, 11,000 t
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, investment: 391 MEUR_2019, capacity: 11000 t, lifetime: 20 a,
     fixed_om: 4 %/a, speed: 30 km/h, transfer_time: 48 h, transfer_loss: 2 %, boil_off: 0.01 %/h, energy_use: 0.413 MWh/km}
  citation: Cihlar et al. 2020, Table 3-B, after IEA 2019; losses after Runge et al. 2020; the voyage after Hurskainen 2019
  checked: &second_hand "grade B: second-hand; transcribed from PyPSA technology-data and TRACE"
  note: A projection for 2030. Liquefaction, tanks and regasification are technologies of their own.
methane_ship:
  subject: liquid methane (LNG) by ship, 58,300 t
  fields:
    {cargo: methane, formula: CH4, lhv: 50 MJ/kg, investment: 151 MEUR_2015, capacity: 58300 t, lifetime: 25 a,
     fixed_om: 3.5 %/a, speed: 37 km/h, transfer_time: 48 h, transfer_loss: 0.7 %, boil_off: 0.005 %/h, energy_use: 0.5675 MWh/km}
  citation: Fasihi et al. 2017, Table 1; boil-off after Lowell et al. 2013; the voyage after Hurskainen 2019, Table 8
  checked: *second_hand
  note: Liquefaction, tanks and regasification are technologies of their own.
lohc_ship:
  subject: hydrogen in a liquid organic carrier (LOHC) by ship, 4,200 t of hydrogen
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, investment: 35 MEUR_2020, capacity: 4200 t, lifetime: 15 a,
     fixed_om: 5 %/a, carrier_cost: 187.5 MEUR_2020, carrier_lifetime: 20 a, speed: 27.8 km/h, transfer_time: 48 h,
     energy_use: 0.2428 MWh/km}
  citation: Runge et al. 2020, Table 10 and pg. 7; the voyage after Hurskainen 2019, Table 8
  checked: *second_hand
  note: The carrier is one load of 75,000 t at 2,500 EUR/t. The liquid held in the ports is not included.
  caution: the hydrogen is still bound to its carrier; lohc_dehydrogenation releases it, and burns 28 % of it for heat
co2_ship:
  subject: liquid CO2 by ship, 10,000 t
  fields:
    {cargo: CO2, formula: CO2, investment: 65 MEUR_2020, capacity: 10000 t, lifetime: 40 a, fixed_om: 5 %/a,
     speed: 28 km/h, transfer_time: 24 h, energy_use: 0.26786 MWh/km}
  citation: Danish Energy Agency, Technology Data for Carbon Capture, Transport and Storage, sheet 423
  checked: &assumed_port_time "grade C: read in the publisher's own workbook, but the port time is our assumption"
  note: The fuel is 180 MWh per day at sea. Liquefaction and terminals are not included.
co2_ship_small:
  subject: liquid CO2 by ship, 4,000 t
  fields:
    {cargo: CO2, formula: CO2, investment: 40 MEUR_2020, capacity: 4000 t, lifetime: 40 a, fixed_om: 5 %/a,
     speed: 28 km/h, transfer_time: 24 h, energy_use: 0.13393 MWh/km}
  citation: Danish Energy Agency, Technology Data for Carbon Capture, Transport and Storage, sheet 423
  checked: *assumed_port_time
  note: The fuel is 90 MWh per day at sea. Liquefaction and terminals are not included.

hydrogen_pipeline:
  subject: hydrogen by a new 48-inch pipeline of 16.9 GW
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, specific_cost: 363.08 EUR_2023/(MW*km), lifetime: 50 a,
     fixed_om: 4 %/a, energy_use: 0.0021 %/km}
  citation: &backbone >-
    European Hydrogen Backbone 2021, Table 35, and its update of 2023, Table 1; operation after the Danish Energy Agency,
    Technology Data for Energy Transport, sheet H2 140
  checked: &from_pypsa "grade B: second-hand; transcribed from PyPSA technology-data"
  note: With compressor stations.
  caution: &shared_line >-
    this is a share in a fully used trunk line; a plant's own pipeline costs several times as much per tonne, as in
    hydrogen_pipeline_small
hydrogen_pipeline_repurposed:
  subject: hydrogen by a repurposed natural gas trunk line
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, specific_cost: 154.79 EUR_2023/(MW*km), lifetime: 50 a,
     fixed_om: 4 %/a, energy_use: 0.0021 %/km}
  citation: *backbone
  checked: *from_pypsa
  caution: *shared_line
hydrogen_pipeline_offshore:
  subject: hydrogen by a new offshore trunk line
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, specific_cost: 545.325 EUR_2023/(MW*km), lifetime: 30 a,
     fixed_om: 3 %/a, energy_use: 0.0021 %/km}
  citation: *backbone
  checked: "grade C: lifetime and O&M are those of an offshore gas line; transcribed from PyPSA technology-data"
  caution: *shared_line
hydrogen_pipeline_medium:
  subject: hydrogen by a pipeline of 500 to 1,000 MW, at 70 bar
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, specific_cost: 700 EUR_2015/(MW*km), lifetime: 50 a,
     fixed_om: 4 %/a, energy_use: 0.0045 %/km}
  citation: Danish Energy Agency, Technology Data for Energy Transport, sheet H2 70
  checked: &workbook "grade A: read in the publisher's own workbook"
  note: &om_of_the_note The O&M share is that of the sheet's note E.
hydrogen_pipeline_small:
  subject: hydrogen by a pipeline of 100 to 250 MW, at 70 bar
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, specific_cost: 1700 EUR_2015/(MW*km), lifetime: 50 a,
     fixed_om: 4 %/a, energy_use: 0.0082 %/km}
  citation: Danish Energy Agency, Technology Data for Energy Transport, sheet H2 70
  checked: *workbook
  note: *om_of_the_note
ammonia_pipeline:
  subject: ammonia by a pipeline of 300 to 500 MW
  fields: {cargo: ammonia, formula: NH3, lhv: 18.9 MJ/kg, specific_cost: 700 EUR_2015/(MW*km), lifetime: 50 a, fixed_om: 1 %/a}
  citation: Danish Energy Agency, Technology Data for Energy Transport, sheet NH3
  checked: *workbook
  note: The O&M share is that of the sheet's note E. Pumping takes under 0.01 % of the energy, and is left out.
methane_pipeline_offshore:
  subject: methane by an offshore trunk line
  fields:
    {cargo: methane, formula: CH4, lhv: 50 MJ/kg, specific_cost: 112.64 EUR_2014/(MW*km), lifetime: 30 a,
     fixed_om: 3 %/a, energy_use: 0.001 %/km}
  citation: Kaiser 2017, doi:10.1016/j.marpol.2017.05.003; operation after d'Amore-Domenech et al. 2021 and the Danish Energy Agency
  checked: *from_pypsa
  caution: this is a share in a fully used trunk line; a plant's own pipeline costs far more per tonne
co2_pipeline:
  subject: CO2 by a pipeline of 120 to 500 t/h
  fields:
    {cargo: CO2, formula: CO2, specific_cost: 2300 EUR_2020/(t/h*km), lifetime: 50 a, fixed_om: 0.87 %/a,
     energy_use: 0.02 kWh/(t*km)}
  citation: &co2_lines Danish Energy Agency, Technology Data for Carbon Capture, Transport and Storage, sheet 421
  checked: *workbook
  note: &no_pumps The first compression and the investment in pumping stations are not included.
co2_pipeline_small:
  subject: CO2 by a pipeline of 30 to 120 t/h
  fields:
    {cargo: CO2, formula: CO2, specific_cost: 8000 EUR_2020/(t/h*km), lifetime: 50 a, fixed_om: 0.25 %/a,
     energy_use: 0.04 kWh/(t*km)}
  citation: *co2_lines
  checked: *workbook
  note: *no_pumps
co2_pipeline_offshore:
  subject: CO2 by an offshore pipeline of 120 to 500 t/h
  fields:
    {cargo: CO2, formula: CO2, specific_cost: 4000 EUR_2020/(t/h*km), lifetime: 50 a, fixed_om: 0.5 %/a,
     energy_use: 0.02 kWh/(t*km)}
  citation: *co2_lines
  checked: *workbook
  note: *no_pumps

compressed_hydrogen_truck:
  subject: compressed hydrogen by truck
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, rate: 2.2769 EUR_2015/(t*km), handling_cost: 110.56 EUR_2015/t,
     energy_use: 12.667 MJ/(t*km), energy_emission_factor: &diesel 74.1 g/MJ}
  citation: &road Danish Energy Agency, Technology Data for Energy Transport, sheet Road transport; diesel after IPCC 2006
  checked: *workbook
  note: &diesel_truck A diesel truck that returns empty. The rate includes its fuel, and the emissions are those of combustion.
liquid_hydrogen_truck:
  subject: liquid hydrogen by truck
  fields:
    {cargo: hydrogen, formula: H2, lhv: 33.33 kWh/kg, rate: 0.97747 EUR_2015/(t*km), handling_cost: 52 EUR_2015/t,
     energy_use: 5.9552 MJ/(t*km), energy_emission_factor: *diesel}
  citation: *road
  checked: *workbook
  note: *diesel_truck
ammonia_truck:
  subject: ammonia by truck
  fields:
    {cargo: ammonia, formula: NH3, lhv: 18.9 MJ/kg, rate: 0.11306 EUR_2015/(t*km), handling_cost: 3.7 EUR_2015/t,
     energy_use: 0.67469 MJ/(t*km), energy_emission_factor: *diesel}
  citation: *road
  checked: *workbook
  note: *diesel_truck
liquid_fuel_truck:
  subject: methanol, diesel or another liquid fuel by truck
  fields:
    {cargo: liquid fuel, rate: 0.071257 EUR_2015/(t*km), handling_cost: 1.9315 EUR_2015/t, energy_use: 0.5 MJ/(t*km),
     energy_emission_factor: *diesel}
  citation: *road
  checked: *workbook
  note: The sheet's figures for toluene, which are based on diesel tankers. The rate includes the truck's fuel.
co2_truck:
  subject: liquid CO2 by truck, 30 t
  fields:
    {cargo: CO2, formula: CO2, rate: 0.14 EUR_2020/(t*km), handling_cost: 3.8 EUR_2020/t, energy_use: 0.17 kWh/(t*km),
     energy_emission_factor: *diesel}
  citation: Danish Energy Agency, Technology Data for Carbon Capture, Transport and Storage, sheet 422; diesel after IPCC 2006
  checked: *workbook
  note: *diesel_truck
