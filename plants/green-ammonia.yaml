# Ammonia from electrolytic hydrogen and air, costed from the library's technologies.
# `cestea library show ID` sets a technology's sources side by side. Figures without a source are illustrative.
name: Green ammonia, 1,000 t/d
basis: {currency: EUR, year: 2023, technology_year: 2030}

economics: {interest_rate: 7 %, lifetime: 25 a, full_load_hours: 8000 h}

# technology.ITEM.FIGURE is a figure of that item's technology, in the technology year.
parameters:
  output: 1000 t/d
  hydrogen: = technology.synthesis.hydrogen * output
  nitrogen: = technology.synthesis.nitrogen * output
  electrolysis_power: = technology.electrolyzer.electricity * hydrogen
  synthesis_power: = output * 18.9 MJ/kg / technology.synthesis.efficiency * technology.synthesis.electricity_share
  air_separation_power: = 0.25 kWh/kg * nitrogen

product:
  name: ammonia
  rate: = output
  formula: NH3
  report_in: [EUR/t, EUR/MWh]
  replaces: {name: ammonia from natural gas, emission_factor: {library: production_ammonia_gas}, price: 500 EUR/t}

equipment:
  electrolyzer: {section: Hydrogen, technology: alkaline_electrolyzer, scale: = electrolysis_power}
  hydrogen_buffer: {section: Hydrogen, technology: h2_storage_tank, scale: = hydrogen * 4 h}
  hydrogen_compressor: {section: Hydrogen, technology: h2_compression, scale: = hydrogen}
  air_separation: {section: Nitrogen, technology: air_separation_nitrogen, scale: = nitrogen}
  synthesis: {section: Ammonia, technology: ammonia_synthesis, scale: = output}
  ammonia_tank: {section: Ammonia, technology: ammonia_storage, scale: = output * 20 d}
  backup_battery: {section: Utilities, technology: battery_li_ion, scale: = synthesis_power, duration: 2 h}
  # Technologies mix with single units: 30 % of the electrolyzer's power leaves as heat, over 10 K.
  cooling_tower: {section: Utilities, plant_type: fluid, library: hum11_cooling_tower, scale: = 0.3 * electrolysis_power / 41.8 kJ/kg}
  water_treatment: {section: Utilities, plant_type: fluid, correlation: towler.utility.water_ion_exchange_plant, scale: = 9 m3/t * hydrogen}

streams:
  electricity:
    kind: utility
    rate: = electrolysis_power + synthesis_power + air_separation_power
    price: 50 EUR/MWh
    emission_factor: {library: grid_nor}
  water: {kind: feedstock, rate: = 8.937 * hydrogen, formula: H2O, density: 1000 kg/m3, price: {library: fresh_water}, emission_factor: 0 kg/t}
  nitrogen_from_air: {kind: feedstock, rate: = nitrogen, formula: N2, price: 0 EUR/t, emission_factor: 0 kg/t}
  oxygen: {kind: byproduct, rate: = 7.937 * hydrogen, formula: O2}  # not sold, as CESTEA advises
  purge: {kind: waste, rate: = hydrogen + nitrogen - output, formula: NH3, price: 0 EUR/t}  # hydrogen and nitrogen, 3 to 1

scenarios:
  today: {basis.technology_year: 2025}
  outlook_2050: {basis.technology_year: 2050, streams.electricity.price: 35 EUR/MWh}
  pem: {equipment.electrolyzer.technology: pem_electrolyzer}

uncertainty:
  streams.electricity.price: {triangular: [30 EUR/MWh, 50 EUR/MWh, 90 EUR/MWh]}
  economics.interest_rate: {uniform: [5 %, 10 %]}
