# Prices, catalysts and electrolyzer stacks. `fields` are keys of a plant file.
price:
  fresh_water:
    subject: fresh process water
    fields: {price: 2.05 EUR_2018/m3}
    citation: Dossow et al. 2024, Table 4, after Tetzner & Bittner 2018
    checked: read in Dossow et al. 2024
    note: The average of one German state.
  demineralized_water:
    subject: demineralized water
    fields: {price: 4.10 EUR_2018/m3}
    citation: Dossow et al. 2024, Table 4
    checked: read in Dossow et al. 2024
    note: Assumed to be twice the price of fresh water.
  cooling_water:
    subject: cooling water
    fields: {price: 0.10 EUR_2019/m3}
    citation: Dossow et al. 2024, Table 4, after Intratec 2019
    checked: read in Dossow et al. 2024
  waste_water:
    subject: waste water disposal
    fields: {price: 2.97 EUR_2018/m3}
    citation: Dossow et al. 2024, Table 4, after Tetzner & Bittner 2018
    checked: read in Dossow et al. 2024
    note: The average of one German state.
  steam_low_pressure:
    subject: steam at 4 bar
    fields: {price: 25.7 EUR_2014/t}
    citation: Dossow et al. 2024, section 2.3.1, after Albrecht et al. 2017
    checked: read in Dossow et al. 2024
    note: The cost of raising it with natural gas. A sale needs a buyer nearby.
  steam_medium_pressure:
    subject: steam at 25 bar
    fields: {price: 26.3 EUR_2014/t}
    citation: Dossow et al. 2024, section 2.3.1, after Albrecht et al. 2017
    checked: read in Dossow et al. 2024
    note: The cost of raising it with natural gas. A sale needs a buyer nearby.
  oxygen_on_site:
    subject: oxygen from an own air separation unit
    fields: {price: 25 EUR/t}
    citation: Dossow et al. 2024, section 2.3.1
    checked: read in Dossow et al. 2024
    note: The paper gives no year, so the price is not escalated.
  oxygen_purchased:
    subject: oxygen from a supplier
    fields: {price: 100 EUR/t}
    citation: Dossow et al. 2024, section 2.3.1, after Thunder Said Energy 2023
    checked: read in Dossow et al. 2024
    note: The paper gives no year, so the price is not escalated.
  oxygen_sale:
    subject: surplus oxygen, at best
    fields: {price: 20 EUR/t}
    citation: Dossow et al. 2024, section 2.3.1, after Fasihi et al. 2016
    checked: read in Dossow et al. 2024
    note: CESTEA counts no oxygen sales outside optimistic scenarios. The paper gives no year, so the price is not escalated.
  slag_disposal:
    subject: solid slag disposal
    fields: {price: 40 USD_2016/t}
    citation: Dossow et al. 2024, section 2.3.1, after Del Alamo et al. 2017
    checked: read in Dossow et al. 2024
  co2_industrial:
    subject: CO2 captured in the chemical, cement or steel industry, low end
    fields: {price: 25 USD_2019/t}
    citation: Dossow et al. 2024, section 2.3.1, after IEA 2019
    checked: read in Dossow et al. 2024
    note: The year is that of the IEA's chart.
  co2_air:
    subject: CO2 from direct air capture, high end
    fields: {price: 300 USD_2019/t}
    citation: Dossow et al. 2024, section 2.3.1, after IEA 2019
    checked: read in Dossow et al. 2024
    note: The source gives this as a lower limit of the high end. The year is that of the IEA's chart.
  electricity_albrecht:
    subject: electricity, one study's assumption
    fields: {price: 100 EUR/MWh}
    citation: Dossow et al. 2024, section 2.3.1, after Albrecht et al. 2017
    checked: read in Dossow et al. 2024
    note: The paper gives no year, so the price is not escalated.
  electricity_wind_germany:
    subject: German wind power for energy-intensive industry
    fields: {price: 77 EUR_2020/MWh}
    citation: Dossow et al. 2024, section 2.3.1, after Herz et al. 2021
    checked: read in Dossow et al. 2024
  electricity_optimistic:
    subject: electricity, one study's optimistic assumption
    fields: {price: 44 EUR/MWh}
    citation: Dossow et al. 2024, section 2.3.1, after Hennig & Haase 2021
    checked: read in Dossow et al. 2024
    note: The paper gives no year, so the price is not escalated.
  liquid_fuel_shipping:
    subject: ocean shipping of a liquid fuel
    fields: {price: 0.00106 EUR/(toe*km)}
    citation: Schorn et al. 2021, section 2.2, after Pfennig et al.
    checked: read in Schorn et al. 2021
    note: For delivery.rate. The paper gives no year, so the price is not escalated.
catalyst:
  wgs:
    subject: water-gas shift
    fields: {ghsv: 1000 1/h, bed_density: 897 kg/m3, makeup: 0.091 %/d, price: 17.64 USD_2007/kg}
    citation: Dossow et al. 2024, Table 5, after Swanson et al. 2010
    checked: read in Dossow et al. 2024
  rwgs:
    subject: reverse water-gas shift, nickel
    fields: {ghsv: 172000 1/h, bed_density: 1200 kg/m3, makeup: 0.01 %/d, price: 13.29 USD_2007/kg}
    citation: Dossow et al. 2024, Table 5, after Jess et al. 2011 and Phillips et al. 2011
    checked: read in Dossow et al. 2024
  ft:
    subject: Fischer-Tropsch, cobalt
    fields: {ghsv: 595 1/h, bed_density: 250 kg/m3, makeup: 0.5 %/d, price: 33.07 USD_2007/kg}
    citation: Dossow et al. 2024, Table 5, after Fox et al. 1990 and Swanson et al. 2010
    checked: read in Dossow et al. 2024
  methanol:
    subject: methanol synthesis
    fields: {ghsv: 10000 1/h, makeup: 0.075 %/d, price: 21.36 USD_2007/kg}
    citation: Dossow et al. 2024, Table 6, after Dieterich et al. 2020 and Phillips et al. 2011
    checked: read in Dossow et al. 2024
    note: The table has no bed density; give one, or the mass.
  mto:
    subject: methanol to olefins, ZSM-5
    fields: {makeup: 0.15 %/d, price: 8.4 EUR_2020/kg}
    citation: Dossow et al. 2024, Table 6, after Ruokonen et al. 2021
    checked: read in Dossow et al. 2024
    note: Give the mass, from a kinetic model.
  mogd:
    subject: olefin oligomerization, ZSM-5
    fields: {whsv: 0.5 1/h, makeup: 0.15 %/d, price: 8.4 EUR_2020/kg}
    citation: Dossow et al. 2024, Table 6, after Ruokonen et al. 2021 and Harandi 1993
    checked: read in Dossow et al. 2024
  huang_methanation:
    subject: methanation, 50 % nickel
    fields: {density: 3120 kg/m3, void_fraction: 0.5, renewal: 4 a, price: 55 USD_2017/kg}
    citation: Huang et al. 2023, supplement, section 1.2
    checked: read in the supplement
    note: The price is undated; 2017, the paper's cost year, is assumed.
  huang_methanol:
    subject: methanol synthesis, copper and zinc
    fields: {productivity: 0.9 kg/(h*L), density: 1775 kg/m3, renewal: 4 a, price: 21.4 USD_2017/kg}
    citation: Huang et al. 2023, supplement, section 1.2
    checked: read in the supplement
    note: The price is undated; 2017, the paper's cost year, is assumed.
  huang_dme:
    subject: methanol to DME, alumina
    fields: {productivity: 0.96 kg/(h*L), density: 3950 kg/m3, renewal: 3 a, price: 22.7 USD_2017/kg}
    citation: Huang et al. 2023, supplement, section 1.2
    checked: read in the supplement
    note: The price is undated; 2017, the paper's cost year, is assumed.
  huang_gasoline:
    subject: DME to gasoline, ZSM-5
    fields: {productivity: 0.25 kg/(h*L), density: 740 kg/m3, multiple: 1.5, renewal: 2 a, price: 132 USD_2017/kg}
    citation: Huang et al. 2023, supplement, section 1.2
    checked: read in the supplement
    note: The price is undated; 2017, the paper's cost year, is assumed.
stack:
  pem_2020:
    subject: PEM stack of 2020
    fields: {share: 60 %, lifetime: 66790 h}
    citation: Dossow et al. 2024, Table 7, after Boehm et al. 2020 and Herz et al. 2021
    checked: read in Dossow et al. 2024
  pem_2050:
    subject: PEM stack projected for 2050
    fields: {share: 60 %, lifetime: 89509 h}
    citation: Dossow et al. 2024, Table 7, after Boehm et al. 2020 and Herz et al. 2021
    checked: read in Dossow et al. 2024
  soel_2020:
    subject: solid-oxide stack of 2020
    fields: {share: 30 %, lifetime: 45473 h}
    citation: Dossow et al. 2024, Table 7, after Boehm et al. 2020 and Herz et al. 2021
    checked: read in Dossow et al. 2024
  soel_2050:
    subject: solid-oxide stack projected for 2050
    fields: {share: 30 %, lifetime: 88700 h}
    citation: Dossow et al. 2024, Table 7, after Boehm et al. 2020 and Herz et al. 2021
    checked: read in Dossow et al. 2024
