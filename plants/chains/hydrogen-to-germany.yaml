# Hydrogen from wind power, delivered to Germany by pipeline, as a liquid, or as ammonia that is cracked on arrival.
# Investments, efficiencies and transport are the library's. Hours, interest rates, storage times, the price of power in
# Germany and the emission factors are illustrative. Sea and land routes are taken to be equally long.
name: Hydrogen to Germany
method: annuity
basis: {currency: EUR, year: 2023, technology_year: 2030}
economics: {interest_rate: 6 %, lifetime: 25 a, full_load_hours: 8000 h}
factors: {operation_and_maintenance: 3 %}

parameters: {distance: 3000 km}

product: {name: hydrogen, rate: 100 kt/a, formula: H2, report_in: [EUR/kg, EUR/MWh]}

# A supplier without a rate is sized to the demand on it, which its formulas name as product.rate.
# They may also name the parameters above.
suppliers:
  wind:
    product: {name: electricity, emission_factor: 12 g/kWh}
    economics: {interest_rate: 8 %, lifetime: 25 a, full_load_hours: 4500 h}
    factors: {operation_and_maintenance: 2 %}
    equipment:
      turbines: {technology: wind_onshore, scale: = product.rate / economics.full_load_hours}
  electrolysis:
    product: {name: hydrogen, formula: H2}
    economics: {interest_rate: 8 %, lifetime: 25 a, full_load_hours: 4500 h}
    factors: {operation_and_maintenance: 4 %}
    equipment:
      electrolyzer: {technology: alkaline_electrolyzer, scale: = flow.power / economics.full_load_hours, stack: {share: 30 %, lifetime: 80000 h}}
      cavern: {technology: h2_storage_cavern, scale: = product.rate * 1 a * 7 / 365}
    streams:
      power: {kind: utility, per_product: = technology.electrolyzer.electricity, supplier: wind}
      water: {kind: feedstock, per_product: 10 t/t, price: 2 EUR/t, emission_factor: 0}

variants:
  route:
    pipeline:
      equipment:
        compressor: {technology: h2_compression, scale: = product.rate / economics.full_load_hours}
      streams:
        hydrogen: {kind: feedstock, per_product: 1 t/t, supplier: electrolysis}
      delivery:
        legs:
          pipeline: {transport: hydrogen_pipeline_offshore, distance: = distance}

    liquid:
      suppliers:
        liquefaction:
          product: {name: liquid hydrogen, formula: H2}
          economics: {interest_rate: 8 %, lifetime: 20 a, full_load_hours: 8000 h}
          factors: {operation_and_maintenance: 2.5 %}
          equipment:
            liquefier: {technology: h2_liquefaction, scale: = product.rate / economics.full_load_hours}
            tank: {technology: liquid_hydrogen_storage, scale: = product.rate * 1 a * 14 / 365}
          streams:
            hydrogen: {kind: feedstock, per_product: = technology.liquefier.hydrogen * 1 t/t, supplier: electrolysis}
            power: {kind: utility, per_product: = technology.liquefier.electricity * product.lhv, supplier: wind}
          delivery:
            legs:
              ship: {transport: liquid_hydrogen_ship, distance: = distance}
      equipment:
        regasification: {technology: h2_regasification, scale: = product.rate / economics.full_load_hours}
        tank: {technology: liquid_hydrogen_storage, scale: = product.rate * 1 a * 14 / 365}
      streams:
        hydrogen: {kind: feedstock, per_product: 1 t/t, supplier: liquefaction}
        power: {kind: utility, per_product: = technology.regasification.electricity, price: 90 EUR/MWh, emission_factor: 150 g/kWh}

    ammonia:
      suppliers:
        synthesis:
          product: {name: ammonia, formula: NH3}
          economics: {interest_rate: 8 %, lifetime: 25 a, full_load_hours: 8000 h}
          factors: {operation_and_maintenance: 3 %}
          equipment:
            loop: {technology: ammonia_synthesis, scale: = product.rate / economics.full_load_hours}
            air_separation: {technology: air_separation_nitrogen, scale: = technology.loop.nitrogen * product.rate / economics.full_load_hours}
            tank: {technology: ammonia_storage, scale: = product.rate * 1 a * 14 / 365}
          streams:
            hydrogen: {kind: feedstock, per_product: = technology.loop.hydrogen, supplier: electrolysis}
            power: {kind: utility, per_product: 0.55 MWh/t, supplier: wind}
          delivery:
            legs:
              ship: {transport: ammonia_ship, distance: = distance}
      equipment:
        cracker: {technology: ammonia_cracker, scale: = product.rate / economics.full_load_hours}
        tank: {technology: ammonia_storage, scale: = suppliers.synthesis.delivered_amount * 1 a * 14 / 365}
      streams:
        ammonia: {kind: feedstock, per_product: = technology.cracker.ammonia, supplier: synthesis}
