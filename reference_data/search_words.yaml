# How `cestea library` reads plain words.
spellings:
  {idised: idized, isation: ization, alliser: allizer, eralised: eralized, sulphur: sulfur, vapour: vapor, drier: dryer,
   aluminum: aluminium, boehm: bohm, heatpump: heat_pump, heatexchanger: heat_exchanger}
# An entry that has one name of a group is found by all of them.
synonyms:
  - [h2, hydrogen]
  - [co2, carbon dioxide]
  - [nh3, ammonia, haber bosch]
  - [meoh, methanol]
  - [electrolyzer, electrolysis, soe]
  - [ael, alkaline]
  - [gasifier, gasification]
  - [compressor, compression]
  - [dac, direct air capture, co2 capture from air, carbon capture from air]
  - [agr amine, co2 capture, carbon capture, amine scrubbing]
  - [agr, acid gas removal]
  - [asu, air separation unit]
  - [psa, pressure swing adsorption]
  - [wgs, water gas shift]
  - [rwgs, reverse water gas shift]
  - [smr, steam methane reformer, steam reforming]
  - [hrsg, heat recovery steam generator]
  - [ft, fts, fischer tropsch]
  - [mtg, methanol to gasoline]
  - [mto, methanol to olefins]
  - [htl, hydrothermal liquefaction]
  - [pv, photovoltaic, solar pv]
  - [heat exchanger, hx, hex]
  - [power to gas, ptg, p2g]
  - [power to liquid, ptl, p2l]
  - [united kingdom, uk, britain]
  - [united states, us, usa]
  - [wastewater, waste water]
  - [emission factor, carbon intensity, greenhouse gas, ghg]
# An entry that has the name on the left is found by the words on the right, but not the other way round.
also:
  tower shell: &column distillation absorption column absorber stripper
  turton tower: *column
  platform tower: *column
  towler tray: *column
  turton tray: *column
  seider tray: *column
  pv: solar panel module
  kettle: reboiler
  refrigerator: refrigeration chiller
  towler pressure vessel: flash drum
  seider vessel: pressure flash drum
  turton vessel: pressure flash drum
