# Technologies: what `technology: ID` supplies to an item. docs/library.md gives the rules.
# A released technology keeps its sources and figures unless they were wrong. Newer evidence is an optional source.
#
# capacity   the flow that the specific costs refer to. `of` names a carrier below.
# also       other flows that a scale may measure, each with the formula of the capacity. One that is `implied`
#            is taken from the unit alone; the others need the item's `measure`, or a unit such as MW_el.
#            One that `rates_profiles` is what the capacity of an hourly generator means.
# example    the size that the catalogue shows. Default: that of the first sheet, or 100 of the capacity's unit.
# includes   technologies that its cost covers already.
# needs      a technology that its cost leaves out, and that most plants need with it.
# evidence   the `min` or `max` capacity for which its sources are evidence, and the `reason`.
# optional_sources   sources that an item gets only by naming them under `only`.
# sources    `sheets` are series of data_sheets.csv, the first of which gives the technology's figures. They are one
#            point each of a curve over size, unless `sized` is modular (a cost per capacity at any size) or
#            by_year (the years differ by size alone, so each year is a point).
#            `points` are total costs by size, from small to large, for every year.
#            `library` is a row of equipment_references.csv. With `year`, it follows the first source's fall in cost
#            from that year; without, it holds for every year.
#            `scale` is a formula of the source's own size. Any other key is a key of a plant's source.
carriers:  # `qualifiers` are those that a scale's unit may have, as in MW_el
  electricity: {qualifiers: [el, ac]}
  peak: {qualifiers: [p, el]}
  heat: {qualifiers: [th]}
  fuel: {qualifiers: [th, LHV, biomass, wood]}
  dry_biomass: {qualifiers: [dry, biomass, wood]}
  CO2: {qualifiers: [CO2], molar_mass: 44.01 g/mol}
  oxygen: {qualifiers: [O2], molar_mass: 31.999 g/mol}
  nitrogen: {qualifiers: [N2], molar_mass: 28.014 g/mol}
  hydrogen: {qualifiers: [H2, LHV, HHV], lhv: 33.33 kWh/kg, hhv: 39.41 kWh/kg, molar_mass: 2.016 g/mol}
  methane: {qualifiers: [CH4, LHV, HHV], lhv: 50 MJ/kg, hhv: 55.5 MJ/kg, molar_mass: 16.043 g/mol}
  # The lower heating values from here on are those of the data sheets, so that their tonnes and megawatts agree.
  ammonia: {qualifiers: [NH3, LHV, HHV], lhv: 18.9 MJ/kg, hhv: 22.5 MJ/kg, molar_mass: 17.031 g/mol}
  methanol: {qualifiers: [MeOH, LHV, HHV], lhv: 19.9 MJ/kg, hhv: 22.7 MJ/kg, molar_mass: 32.042 g/mol}
  ethanol: {qualifiers: [EtOH, LHV], lhv: 26.9 MJ/kg}
  diesel: {qualifiers: [diesel, LHV], lhv: 44.1 MJ/kg}
  liquid_fuel: {qualifiers: [FT, SAF, kerosene, gasoline, diesel, LHV], lhv: 44 MJ/kg}
  pyrolysis_oil: {qualifiers: [LHV], lhv: 16 MJ/kg}
  biocrude: {qualifiers: [LHV], lhv: 36.7 MJ/kg}
  biogas: {qualifiers: [biogas, CH4, LHV]}
  liquid: {qualifiers: []}
  mixed: {qualifiers: [LHV]}

publications:
  dea_fuels:
    label: Danish Energy Agency
    citation: Danish Energy Agency, Technology Data for Renewable Fuels, data sheets version 14
    grade: A
  dea_capture:
    label: Danish Energy Agency
    citation: Danish Energy Agency, Technology Data for Carbon Capture, Transport and Storage, data sheets of November 2021
    grade: A
  dea_storage:
    label: Danish Energy Agency
    citation: Danish Energy Agency, Technology Data for Energy Storage, data sheets version 9
    grade: A
  dea_power:
    label: Danish Energy Agency
    citation: >-
      Danish Energy Agency, Technology Data for Generation of Electricity and District Heating, data sheets of March 2022
    grade: A
  atb:
    label: NREL ATB 2022
    citation: NREL, 2022 Annual Technology Baseline, electricity, market case
    grade: A
    note: US costs. They include interest during construction. The range is from the advanced to the conservative case.
  # Unless one says otherwise, those below were transcribed from PyPSA technology-data, and those of grade C state no scope.
  stoeckl: {label: Stöckl et al. 2021, citation: "Stöckl et al. 2021, doi:10.48550/arXiv.2005.03464", grade: C}
  concawe: {label: Concawe 2022, citation: "Concawe 2022, report 22-17", grade: C}
  agora:
    label: Agora 2018
    citation: Agora Energiewende 2018, The Future Cost of Electricity-Based Synthetic Fuels
    grade: C
  irena:
    label: IRENA 2022
    citation: IRENA 2022, Global Hydrogen Trade to Meet the 1.5 °C Climate Goal, Part II
    grade: C
  morgan: {label: Morgan 2013, citation: "Morgan 2013, doi:10.7275/11KT-3F59", grade: C}
  ishimoto: {label: Ishimoto et al. 2020, citation: "Ishimoto et al. 2020, doi:10.1016/j.ijhydene.2020.09.017", grade: C}
  reuss: {label: Reuss et al. 2017, citation: "Reuss et al. 2017, doi:10.1016/j.apenergy.2017.05.050", grade: C}
  stelter: {label: Stelter & Nishida 2013, citation: "Stelter & Nishida 2013, IEA", grade: C}
  hurskainen: {label: Hurskainen 2019, citation: "Hurskainen 2019, VTT report on liquid organic hydrogen carriers", grade: C}
  fasihi: {label: Fasihi et al. 2017, citation: "Fasihi et al. 2017, Sustainability 9(2):306", grade: C}
  doe_liquefaction:
    label: US DOE 2019
    citation: US DOE Hydrogen Program Record 19001 (2019)
    grade: B
    transcribed_from: a public copy of the record
    note: The cost year is taken to be that of the record.
  hdsam:
    label: HDSAM 3.1
    citation: Argonne National Laboratory, HDSAM 3.1, compressor sheet
    grade: B
    transcribed_from: H2Integrate
  papadias:
    label: Papadias & Ahluwalia 2021
    citation: Papadias & Ahluwalia 2021, cost function of salt caverns
    grade: B
    transcribed_from: H2Integrate

technologies:
  pem_electrolyzer:
    name: PEM electrolyzer
    group: Hydrogen
    words: proton exchange membrane water electrolysis
    plant_type: electrolyzer
    kind: electrolyzer
    capacity: &electric_input {measure: electric input, unit: MW, of: electricity}
    also: &hydrogen_output
      - {measure: hydrogen output, unit: t/h, of: hydrogen, capacity: = scale * electricity, implied: true}
    sources:
      dea:
        publication: dea_fuels
        sheets: [electrolyser_pem_100mw, electrolyser_pem_10mw, electrolyser_pem_1gw]
        note: &stack_power >-
          The sheet's cost is per kW of total input, but its hydrogen output takes the same MW as stack power. It is
          applied to the system's power here, which overestimates the cost by up to an eighth.
      boehm: {library: boehm20_pem, year: 2020}
      holst: &holst
        library: holst21_low
        high: holst21_high
        year: 2021
        note: The middle of one range for PEM and alkaline systems.
      doe: {library: doe24_pem, year: 2022}
    note: European projects decided from 2023 to 2025 had budgets of 2,000 to 2,800 EUR/kW, which is above most sources.
    optional_sources:
      project: &project {library: sines23_electrolyzer, scaling_factor: 1}
  alkaline_electrolyzer:
    name: Alkaline electrolyzer
    group: Hydrogen
    words: ael aec water electrolysis
    plant_type: electrolyzer
    kind: electrolyzer
    capacity: *electric_input
    also: *hydrogen_output
    sources:
      dea:
        publication: dea_fuels
        sheets: [electrolyser_ael_100mw, electrolyser_ael_10mw, electrolyser_ael_1gw]
        note: *stack_power
      holst: *holst
      acevedo: {library: acevedo23_ael_50, year: 2023, scale: = capacity / 52.4 kWh/kg, max_scale: 500 t/d}
    note: The costs are for Europe and the US. Systems in China cost about a quarter as much in 2023.
    optional_sources:
      project: *project
  soec_electrolyzer:
    name: Solid-oxide electrolyzer
    group: Hydrogen
    words: soel soe high temperature steam electrolysis
    plant_type: electrolyzer
    kind: electrolyzer
    capacity: *electric_input
    also: *hydrogen_output
    sources:
      dea:
        publication: dea_fuels
        sheets: [electrolyser_soec_100mw, electrolyser_soec_1mw, electrolyser_soec_10mw]
        note: >-
          The sheet's cost is per kW of electricity and heat, but its hydrogen output takes the same MW as the stack's
          electricity. It is applied to the system's electric input here.
      boehm: {library: boehm20_soec, year: 2020}
    optional_sources:
      anghilante: {library: anghilante18_standalone_low, high: anghilante18_standalone_high, note: A stand-alone system.}
      anghilante_integrated:
        {library: anghilante18_integrated_low, high: anghilante18_integrated_high, note: An integrated system.}
  steam_reformer:
    name: Steam methane reformer
    group: Hydrogen
    words: smr natural gas reforming grey
    plant_type: fluid
    capacity: {measure: hydrogen output, unit: MW, of: hydrogen}
    sources:
      iea: {library: iea15_smr, scope: fci}
      towler: {library: ts08_smr, scale: = capacity / 33.33 kWh/kg / 2.016 kg/kmol}
    optional_sources:
      ieaghg: {library: ieaghg17_smr, scale: = capacity / 33.33 kWh/kg / 2.016 kg/kmol, scaling_factor: 0.7}
      netl: {library: netl22_smr, scale: = capacity / 33.33 kWh/kg, scaling_factor: 0.7}
  h2_compression:
    name: Hydrogen compression
    group: Hydrogen
    words: compressor
    plant_type: turnkey
    capacity: &hydrogen_throughput {measure: hydrogen throughput, unit: MW, of: hydrogen, mistaken_for: the drive's power}
    example: 206 kg/h
    note: From 30 to 250 bar.
    sources:
      stoeckl: {publication: stoeckl, sheets: [h2_compression], scaling_factor: 0.4603}
      hdsam:
        publication: hdsam
        points: {50 kg/h: 0.215 MUSD_2016, 2000 kg/h: 4.18 MUSD_2016, 10000 kg/h: 15.599 MUSD_2016}
        scale: &by_mass = capacity / 33.33 kWh/kg
        note: Its cost function for two machines and a spare, with 40 % for indirect costs.
  h2_liquefaction:
    name: Hydrogen liquefaction
    group: Hydrogen
    words: liquefier liquid
    plant_type: turnkey
    capacity: *hydrogen_throughput
    example: 200 t/d
    note: The DOE's costs are those of today's plants. IRENA's are an optimistic projection.
    sources:
      irena:
        publication: irena
        sheets: [h2_liquefaction]
        size: 277.75 MW
        scaling_factor: 0.8
        note: The cost of 2030 is for 200 t/d, and that of 2050 for over 300 t/d. The exponent is that of HDSAM 3.1.
      doe:
        publication: doe_liquefaction
        points: {6 t/d: 50 MUSD_2019, 27 t/d: 160 MUSD_2019, 200 t/d: 800 MUSD_2019}
        scale: *by_mass

  capture_post_combustion:
    name: Post-combustion CO2 capture
    group: Capture and air separation
    words: amine mea flue gas point source ccs ccu
    plant_type: fluid
    capacity: &co2_output {measure: CO2 output, unit: t/h, of: CO2}
    note: Amine capture from the flue gas of a boiler.
    sources:
      dea:
        publication: dea_capture
        sheets: [capture_post_combustion_large, capture_post_combustion_small]
        note: A retrofit to a biomass or waste plant, with CO2 compression and site integration.
      netl: {library: netl_cansolv, year: 2020, note: "Without compression, which adds about a seventh."}
  capture_cement:
    name: CO2 capture at a cement kiln
    group: Capture and air separation
    words: amine flue gas point source ccs ccu post-combustion
    plant_type: turnkey
    capacity: *co2_output
    note: An amine retrofit, with its steam plant and compression to 150 bar.
    sources:
      dea: {publication: dea_capture, sheets: [capture_cement]}
  dac_solid:
    name: Direct air capture, solid sorbent
    group: Capture and air separation
    words: co2 low temperature
    plant_type: turnkey
    capacity: *co2_output
    example: 10 t/h
    note: >-
      With compression to 150 bar. The sheet and fasihi19_dac_solid are based on the same supplier's estimate, so they are
      one source.
    sources:
      dea: {publication: dea_capture, sheets: [dac_solid_sorbent], sized: modular}
    evidence: {min: 6 t/h, reason: the first small plants cost about three times as much per tonne}
    optional_sources:
      orca: {library: orca21_dac, scaling_factor: 1}
  dac_solvent:
    name: Direct air capture, liquid solvent
    group: Capture and air separation
    words: co2 high temperature
    plant_type: turnkey
    capacity: *co2_output
    example: 20 t/h
    sources:
      fasihi: {library: fasihi19_dac_solvent}
    note: The cost is that of a mature plant. Early plants cost more.
    optional_sources:
      keith: {library: keith18_dac_early, scaling_factor: 1}
      stratos: {library: stratos23_dac, scaling_factor: 1}
  air_separation_oxygen:
    name: Air separation for oxygen
    group: Capture and air separation
    words: asu cryogenic o2
    plant_type: fluid
    capacity: {measure: oxygen output, unit: t/h, of: oxygen}
    note: >-
      With oxygen compression. Both sources are sections of a larger plant. Stand-alone projects, which also sell
      nitrogen and argon, have cost two to three times as much.
    evidence: {max: 5000 t/d, reason: "that is about the largest train, so give it as max_scale"}
    sources:
      hannula: {library: han16_asu}
      netl: {library: netl_asu}
    optional_sources:
      secunda: {library: secunda15_asu, scaling_factor: 0.7}
  air_separation_nitrogen:
    name: Air separation for nitrogen
    group: Capture and air separation
    words: asu cryogenic n2 ammonia
    plant_type: fluid
    capacity: {measure: nitrogen output, unit: t/h, of: nitrogen}
    example: 30 t/h
    also:
      - {measure: ammonia output, unit: t/h, of: ammonia, capacity: = scale * 0.839}
    note: >-
      Both sources size it by the ammonia plant that it feeds, at 0.839 t of nitrogen per tonne. netl_nh3_asu is left
      out: it is ten times as high, and its derivation is not published.
    figures: none
    sources:
      dea:
        publication: dea_fuels
        sheets: [ammonia_synthesis]
        sized: by_year
        scale: = capacity / 0.839 * 18.9 MJ/kg
        cost_factor: 9 %
        note: The sheet gives it as a surcharge on the ammonia synthesis.
      lee: {library: lee22_asu, scale: = capacity / 0.839}

  methanol_synthesis:
    name: Methanol synthesis
    group: Synthesis
    words: meoh co2 hydrogenation e-methanol power-to-methanol
    plant_type: fluid
    capacity: &methanol_output {measure: methanol output, unit: MW, of: methanol}
    example: 138 MW
    note: From hydrogen and CO2, without the electrolyzer.
    sources:
      dea: {publication: dea_fuels, sheets: [methanol_synthesis], sized: by_year}
      martin: {library: h2i_meoh, scale: = capacity / 19.9 MJ/kg, scaling_factor: 1}
    optional_sources:
      perez_fortes: {library: perez16_meoh, scale: = capacity / 19.9 MJ/kg, scaling_factor: 0.7}
      nyari: {library: nyari20_meoh, scale: = capacity / 19.9 MJ/kg, scaling_factor: 0.7}
  ammonia_synthesis:
    name: Ammonia synthesis
    group: Synthesis
    words: haber-bosch nh3 loop
    plant_type: fluid
    capacity: {measure: ammonia output, unit: MW, of: ammonia}
    example: 200 MW
    note: >-
      Without electrolyzer, air separation, storage and utilities. lee22_synloop is left out: it is under a tenth of
      the others.
    sources:
      dea: {publication: dea_fuels, sheets: [ammonia_synthesis], sized: by_year}
      netl: {library: netl_nh3_synloop, scale: = capacity / 18.9 MJ/kg, scope: fci}
  ft_from_hydrogen:
    name: Fischer-Tropsch liquids from hydrogen
    group: Synthesis
    words: rwgs e-fuel kerosene jet saf power-to-liquid
    plant_type: turnkey
    capacity: &ft_output {measure: FT liquids output, unit: MW, of: liquid_fuel}
    example: 100 MW
    note: From hydrogen and CO2.
    sources:
      dea: {publication: dea_fuels, sheets: [ft_from_hydrogen], sized: by_year, note: A tenth of the cost is hydrogen storage.}
      iea: {library: iea19_ft, scope: fci}
      inl: {library: inl22_ft, scale: = capacity / 44 MJ/kg, scope: fci}
  ft_from_power:
    name: Fischer-Tropsch liquids from power
    group: Synthesis
    words: e-fuel kerosene jet saf power-to-liquid
    plant_type: turnkey
    capacity: *ft_output
    also:
      - {measure: electric input, unit: MW, of: electricity, capacity: = scale * efficiency}
    includes: [pem_electrolyzer, alkaline_electrolyzer, soec_electrolyzer, ft_from_hydrogen]
    example: 100 MW
    note: The whole plant from electricity and CO2, with its electrolyzer.
    sources:
      dea: {publication: dea_fuels, sheets: [ft_from_power], sized: by_year}
  ft_from_syngas:
    name: Fischer-Tropsch synthesis from syngas
    group: Synthesis
    words: btl biomass-to-liquid
    plant_type: fluid
    capacity: *ft_output
    note: The whole fuel-synthesis section, without hydroprocessing.
    sources:
      swanson: {library: swanson10_ft_ht, scaling_factor: 0.7}
  methanation_of_co2:
    name: Methanation of CO2
    group: Synthesis
    words: sabatier sng methane power-to-gas catalytic
    plant_type: turnkey
    capacity: {measure: methane output, unit: MW, of: methane}
    sources:
      agora: {publication: agora, sheets: [methanation_of_co2], sized: modular}
    note: The cost has no economy of scale.
    optional_sources:
      graf: {library: graf14_methanation, scope: fci, note: It may cover the reactor section only.}
  methanation_of_biogas:
    name: Catalytic methanation of biogas
    group: Synthesis
    words: sabatier sng methane power-to-gas
    plant_type: turnkey
    capacity: {measure: SNG output with the biogas methane, unit: MW, of: methane}
    also:
      - measure: new methane output
        unit: MW
        of: methane
        capacity: = scale * efficiency / (efficiency - biogas_share)
    note: Of 0.89 MWh of SNG, 0.53 MWh is methane that enters with the biogas and passes through.
    sources:
      dea: {publication: dea_fuels, sheets: [methanation_of_biogas]}
  methanation_biological:
    name: Biological methanation
    group: Synthesis
    words: biomethanation sng methane power-to-gas biogas
    plant_type: turnkey
    capacity: {measure: new methane output, unit: MW, of: methane}
    example: 8 MW
    note: The methane of the biogas does not count as output. The smallest size is a demonstration plant.
    sources:
      dea: {publication: dea_fuels, sheets: [methanation_biological], sized: by_year}
  methanol_to_jet:
    name: Methanol to jet fuel
    group: Synthesis
    words: kerosene saf mtj
    plant_type: turnkey
    capacity: {measure: kerosene output, unit: MW, of: liquid_fuel}
    sources:
      concawe: {publication: concawe, sheets: [methanol_to_jet], sized: modular}
  methanol_to_gasoline:
    name: Methanol to gasoline
    group: Synthesis
    words: mtg petrol
    plant_type: fluid
    capacity: {measure: gasoline output, unit: MW, of: liquid_fuel}
    sources:
      jones: {library: jz09_mtg, scaling_factor: 0.7}
      phillips: {library: phillips11_mtg, scaling_factor: 0.7}
      tan: {library: tan15_mtg, scaling_factor: 0.7}

  gasifier_fixed_bed:
    name: Fixed-bed gasifier
    group: Gasification
    words: biomass producer gas
    plant_type: turnkey
    capacity: &fuel_input {measure: fuel input, unit: MW, of: fuel}
    note: A plant for producer gas, without the engine.
    sources:
      dea: {publication: dea_fuels, sheets: [gasifier_fixed_bed]}
  gasifier_fluidized_bed:
    name: Fluidized-bed gasifier
    group: Gasification
    words: biomass syngas
    plant_type: solid_fluid
    capacity: &dry_feed {measure: dry biomass feed, unit: t/d, of: dry_biomass}
    example: 2000 t/d
    also: &feed_by_energy
      - {measure: fuel input, unit: MW, of: fuel, capacity: = scale / 16.8 MJ/kg}
    note: >-
      The gasifier's section alone, without drying and gas cleaning. The fuel is converted at 16.8 MJ/kg, since Swanson's 2,000 t/d
      are 389 MW.
    sources:
      jones: {library: jz09_gasifier_indirect}
      swanson: {library: swanson10_gasifier_lt}
      phillips: {library: phillips11_gasifier}
      tan: {library: tan18_gasifier}
  gasifier_entrained_flow:
    name: Entrained-flow gasifier
    group: Gasification
    words: biomass syngas
    plant_type: solid_fluid
    capacity: *fuel_input
    example: 400 MW
    also:
      - {measure: dry biomass feed, unit: t/d, of: dry_biomass, capacity: = scale * 16.8 MJ/kg}
    note: >-
      The gasifier's section alone, without drying, air separation and gas cleaning. The feed is converted at 16.8 MJ/kg, since
      Swanson's 2,000 t/d are 389 MW.
    sources:
      swanson: {library: swanson10_gasifier_ht, scale: = capacity / 16.8 MJ/kg}
      vliet: {library: vliet09_ef, scope: installed}
  syngas_cleanup:
    name: Syngas cleaning
    group: Gasification
    words: tar reformer quench acid gas sulfur removal biomass
    plant_type: fluid
    capacity: *dry_feed
    example: 2000 t/d
    also: *feed_by_energy
    note: Downstream of a fluidized-bed gasifier, and sized by that gasifier's feed, at 16.8 MJ/kg.
    sources:
      jones: {library: jz09_gas_cleanup_indirect, scaling_factor: 0.7}
      swanson: {library: swanson10_gas_cleanup_lt, scaling_factor: 0.7}
      phillips: {library: phillips11_gas_cleanup, scaling_factor: 0.7}
      tan: {library: tan15_gas_cleanup, scaling_factor: 0.7}
  gasifier_cfb_to_sng:
    name: Biomass to SNG, whole plant
    group: Gasification
    words: circulating fluidized bed methane bio-sng
    plant_type: turnkey
    capacity: *fuel_input
    also:
      - {measure: SNG output, unit: MW, of: methane, capacity: = scale / efficiency}
    includes: [gasifier_fluidized_bed, syngas_cleanup]
    note: From the gasifier through methanation.
    sources:
      dea: {publication: dea_fuels, sheets: [gasifier_cfb_to_sng], scaling_factor: 0.7}
  gasifier_entrained_flow_to_ft:
    name: Biomass to FT liquids, whole plant
    group: Gasification
    words: fischer-tropsch btl biomass-to-liquid
    plant_type: turnkey
    capacity: *ft_output
    also:
      - measure: fuel input
        unit: MW
        of: fuel
        capacity: = scale * (naphtha_output_share + jet_fuel_output_share + diesel_output_share)
    includes: [gasifier_entrained_flow, syngas_cleanup, ft_from_syngas]
    sources:
      dea: {publication: dea_fuels, sheets: [gasifier_entrained_flow_to_ft]}
  gasifier_to_methanol:
    name: Biomass to methanol, whole plant
    group: Gasification
    words: biomethanol meoh
    plant_type: turnkey
    capacity: *methanol_output
    also: &by_fuel_input
      - {measure: fuel input, unit: MW, of: fuel, capacity: = scale * efficiency}
    includes: [gasifier_fluidized_bed, gasifier_entrained_flow, syngas_cleanup, methanol_synthesis]
    sources:
      dea: {publication: dea_fuels, sheets: [gasifier_to_methanol]}

  hvo_diesel:
    name: Hydrotreated vegetable oil
    group: Biofuels
    words: renewable diesel hefa
    plant_type: turnkey
    capacity: {measure: HVO output, unit: MW, of: diesel}
    caution: &working_capital its cost includes working capital, which the method may add again
    sources:
      dea: {publication: dea_fuels, sheets: [hvo_diesel]}
  hefa_jet:
    name: HEFA jet fuel
    group: Biofuels
    words: hvo kerosene saf vegetable oil
    plant_type: turnkey
    capacity: {measure: jet fuel output, unit: MW, of: liquid_fuel}
    caution: *working_capital
    sources:
      dea: {publication: dea_fuels, sheets: [hefa_jet]}
  pyrolysis_fast:
    name: Fast pyrolysis
    group: Biofuels
    words: biomass bio-oil
    plant_type: turnkey
    capacity: {measure: bio-oil output, unit: MW, of: pyrolysis_oil}
    also: *by_fuel_input
    note: The whole plant, without upgrading.
    sources:
      dea: {publication: dea_fuels, sheets: [pyrolysis_fast]}
  pyrolysis_slow_straw:
    name: Slow pyrolysis of straw
    group: Biofuels
    words: biomass biochar
    plant_type: turnkey
    capacity: {measure: "output of char, oil and gas", unit: MW, of: mixed}
    example: 20 MW
    note: With pretreatment, without upgrading.
    sources:
      dea: {publication: dea_fuels, sheets: [pyrolysis_slow_straw], sized: by_year}
  hydrothermal_liquefaction:
    name: Hydrothermal liquefaction
    group: Biofuels
    words: htl biomass biocrude
    plant_type: turnkey
    capacity: {measure: bio-oil output, unit: MW, of: biocrude}
    sources:
      dea: {publication: dea_fuels, sheets: [hydrothermal_liquefaction]}
    optional_sources:
      zhu: {library: zhu14_htl, scaling_factor: 0.7}
  ethanol_cellulosic:
    name: Cellulosic ethanol
    group: Biofuels
    words: biomass straw fermentation bioethanol
    plant_type: turnkey
    capacity: {measure: ethanol output, unit: MW, of: ethanol}
    also: *by_fuel_input
    sources:
      dea:
        publication: dea_fuels
        sheets: [ethanol_cellulosic]
        note: The costs before 2030 are those of small, first-of-a-kind plants.
      humbird: {library: hum11_ethanol_plant, scale: = capacity / 26.9 MJ/kg, scaling_factor: 0.7}
  biogas_plant:
    name: Biogas plant
    group: Biofuels
    words: anaerobic digestion digester
    plant_type: turnkey
    capacity: {measure: biogas output, unit: MW, of: biogas}
    note: Without upgrading.
    sources:
      dea: {publication: dea_fuels, sheets: [biogas_plant_small, biogas_plant_large]}
  biogas_upgrading:
    name: Biogas upgrading
    group: Biofuels
    words: amine scrubber biomethane
    plant_type: turnkey
    capacity: {measure: biomethane output, unit: MW, of: methane}
    note: An amine scrubber, with abatement of the methane slip. Plants of a few MW cost much more per kW.
    sources:
      dea: {publication: dea_fuels, sheets: [biogas_upgrading_small, biogas_upgrading_large]}

  battery_li_ion:
    name: Lithium-ion battery
    group: Storage
    words: bess electricity
    plant_type: turnkey
    capacity: {measure: storage capacity, unit: MWh, of: electricity}
    also:
      - {measure: power, unit: MW, of: electricity, capacity: = scale * duration, implied: true}
    note: Its cost per kWh is that of the cells, plus that of the power conversion over the item's duration.
    sources:
      dea:
        publication: dea_storage
        sheets: [battery_li_ion]
        sized: modular
        note: The installed cost with other project costs, which is taken as the FCI.
      atb: {publication: atb, sheets: [battery_4h_us], sized: modular}
    optional_sources:
      ember: {library: ember25_battery, note: A market price of 2025. Prices fell sharply after the other sources were published.}
  h2_storage_tank:
    name: Hydrogen tanks
    group: Storage
    words: pressure vessel compressed buffer
    plant_type: turnkey
    capacity: &hydrogen_stored {measure: hydrogen stored, unit: MWh, of: hydrogen}
    needs: h2_compression
    note: >-
      Steel vessels without a compressor, whose cost depends on the flow and not on the amount stored. The installed
      cost is taken as the FCI.
    evidence: {max: 5 t, reason: "the cost has no economy of scale, and buried pipes or a cavern may be cheaper"}
    sources:
      dea:
        publication: dea_storage
        sheets: [h2_storage_tank]
        sized: modular
        note: The sheet's tanks at 200 bar and its installation cost.
      hdsam: {library: hdsam_vessels, year: 2013, scale: *by_mass, scope: fci}
    optional_sources:
      buried_pipes: {library: papadias21_buried_pipes, scale: *by_mass, scope: fci, scaling_factor: 1, note: With a compressor.}
  h2_storage_tank_with_compressor:
    name: Small hydrogen store with its compressor
    group: Storage
    words: pressure vessel compressed buffer
    plant_type: turnkey
    capacity: *hydrogen_stored
    includes: [h2_compression]
    note: A unit of 0.5 t at 200 bar, whose compressor is half of the cost. The installed cost is taken as the FCI.
    evidence: {max: 5 t, reason: a larger store needs less compression per tonne; use h2_storage_tank with h2_compression}
    sources:
      dea: {publication: dea_storage, sheets: [h2_storage_tank_with_compressor], sized: modular}
  h2_storage_cavern:
    name: Hydrogen cavern
    group: Storage
    words: salt underground
    plant_type: turnkey
    capacity: *hydrogen_stored
    evidence: {min: 500 t, reason: a small cavern costs much more per tonne}
    sources:
      dea: {publication: dea_storage, sheets: [h2_storage_cavern], note: It is several times higher than other estimates.}
      papadias:
        publication: papadias
        points: {500 t: 16.951 MUSD_2019, 1500 t: 33.089 MUSD_2019, 4500 t: 80.749 MUSD_2019}
        scale: *by_mass
        note: The installed cost with a compressor, which is taken as the FCI.
  ammonia_storage:
    name: Ammonia tank
    group: Storage
    words: nh3 refrigerated liquid
    plant_type: turnkey
    capacity: {measure: ammonia stored, unit: t, of: ammonia}
    note: A double-walled tank at -33 °C, with liquefaction.
    sources:
      morgan: {publication: morgan, sheets: [ammonia_storage]}

  ammonia_cracker:
    name: Ammonia cracker
    group: Terminals and carriers
    words: nh3 cracking decomposition reconversion hydrogen import
    plant_type: turnkey
    capacity: {measure: hydrogen output, unit: MW, of: hydrogen}
    also:
      - {measure: ammonia input, unit: MW, of: ammonia, capacity: = scale * efficiency}
    sources:
      ishimoto: {publication: ishimoto, sheets: [ammonia_cracker], scaling_factor: 0.67}
  liquid_hydrogen_storage:
    name: Liquid hydrogen tank
    group: Terminals and carriers
    words: lh2 cryogenic terminal port
    plant_type: turnkey
    capacity: *hydrogen_stored
    example: 3000 t
    caution: its cost is a target for the future, and today's tanks cost more
    sources:
      reuss: {publication: reuss, sheets: [liquid_hydrogen_storage], sized: modular}
  h2_regasification:
    name: Regasification of liquid hydrogen
    group: Terminals and carriers
    words: lh2 evaporation terminal port import
    plant_type: turnkey
    capacity: *hydrogen_throughput
    example: 200 t/d
    sources:
      irena: {publication: irena, sheets: [h2_regasification], sized: modular}
  liquid_fuel_storage:
    name: Tanks for liquid fuels
    group: Terminals and carriers
    words: methanol diesel kerosene lohc terminal port tank farm
    plant_type: turnkey
    capacity: {measure: volume stored, unit: m3, of: liquid}
    also:
      - {measure: methanol stored, unit: t, of: methanol, capacity: = scale / 792 kg/m3}
    example: 50000 m3
    note: The cost of storage for oil products.
    sources:
      stelter: {publication: stelter, sheets: [liquid_fuel_storage], sized: modular}
  methane_liquefaction:
    name: Methane liquefaction
    group: Terminals and carriers
    words: lng sng terminal port export
    plant_type: turnkey
    capacity: &methane_throughput {measure: methane throughput, unit: MW, of: methane, mistaken_for: the drive's power}
    example: 100 t/h
    note: &lng_scale The cost is that of a large LNG terminal. A small plant costs more per kW.
    sources:
      fasihi: {publication: fasihi, sheets: [methane_liquefaction], sized: modular}
  lng_storage:
    name: LNG tank
    group: Terminals and carriers
    words: liquid methane sng cryogenic terminal port
    plant_type: turnkey
    capacity: {measure: volume stored, unit: m3, of: liquid}
    example: 100000 m3
    sources:
      hurskainen: {publication: hurskainen, sheets: [lng_storage], sized: modular}
  methane_regasification:
    name: Regasification of LNG
    group: Terminals and carriers
    words: liquid methane sng evaporation terminal port import
    plant_type: turnkey
    capacity: *methane_throughput
    example: 100 t/h
    note: *lng_scale
    sources:
      fasihi: {publication: fasihi, sheets: [methane_regasification], sized: modular}
  lohc_hydrogenation:
    name: LOHC hydrogenation
    group: Terminals and carriers
    words: liquid organic hydrogen carrier loading dibenzyltoluene
    plant_type: turnkey
    capacity: *hydrogen_throughput
    example: 300 t/d
    note: Without the carrier liquid.
    sources:
      reuss: {publication: reuss, sheets: [lohc_hydrogenation], scaling_factor: 0.6}
  lohc_dehydrogenation:
    name: LOHC dehydrogenation
    group: Terminals and carriers
    words: liquid organic hydrogen carrier release dibenzyltoluene
    plant_type: turnkey
    capacity: *hydrogen_throughput
    example: 300 t/d
    note: Without the carrier liquid. The heat of reaction takes 28 % of the hydrogen, unless other heat is supplied.
    sources:
      reuss: {publication: reuss, sheets: [lohc_dehydrogenation], scaling_factor: 0.6}
  co2_terminal:
    name: CO2 terminal
    group: Terminals and carriers
    words: liquid storage tank port ship ccs
    plant_type: turnkey
    capacity: {measure: CO2 stored, unit: t, of: CO2}
    note: Tanks, pumps and a loading arm at an existing pier, without the liquefaction plant.
    sources:
      dea: {publication: dea_capture, sheets: [co2_terminal_large, co2_terminal_small]}

  wind_onshore:
    name: Onshore wind farm
    group: Power and heat
    words: turbine generation
    plant_type: turnkey
    capacity: &electric_output {measure: electric output, unit: MW, of: electricity}
    sources:
      dea: {publication: dea_power, sheets: [wind_onshore], sized: modular}
      atb: {publication: atb, sheets: [wind_onshore_us], sized: modular}
  wind_offshore:
    name: Offshore wind farm
    group: Power and heat
    words: turbine generation
    plant_type: turnkey
    capacity: *electric_output
    note: With the grid connection.
    sources:
      dea: {publication: dea_power, sheets: [wind_offshore], sized: modular}
      atb: {publication: atb, sheets: [wind_offshore_us], sized: modular}
  pv_utility:
    name: Solar farm
    group: Power and heat
    words: photovoltaic generation
    plant_type: turnkey
    kind: pv
    capacity: &ac_output {measure: AC output, unit: MW, of: electricity}
    also: &peak_power
      - {measure: peak power, unit: MW, of: peak, capacity: = scale / 1.25, rates_profiles: true}
    note: Costs are per kW of the inverters. The modules' peak power is taken as 1.25 times that, as in the Danish sheet.
    sources:
      dea: {publication: dea_power, sheets: [pv_utility], sized: modular}
      atb: &atb_pv {publication: atb, sheets: [pv_utility_us], sized: modular, note: With one-axis trackers.}
  pv_utility_tracking:
    name: Solar farm with trackers
    group: Power and heat
    words: photovoltaic single-axis generation
    plant_type: turnkey
    kind: pv
    capacity: *ac_output
    also: *peak_power
    note: Costs are per kW of the inverters. The modules' peak power is taken as 1.25 times that, as in the Danish sheet.
    sources:
      dea: {publication: dea_power, sheets: [pv_utility_tracking], sized: modular}
      atb: *atb_pv
  steam_turbine:
    name: Steam turbine and generator
    group: Power and heat
    words: turbogenerator generation
    plant_type: fluid
    capacity: *electric_output
    example: 50 MW
    note: Without boiler and condenser. hf02_steam_turbine is left out, since it includes the steam system.
    sources:
      humbird: {library: hum11_turbogenerator_installed}
      netl: {library: netl_steam_turbine}
  heat_pump_air:
    name: Air-source heat pump
    group: Power and heat
    words: district heating
    plant_type: turnkey
    capacity: &heat_output {measure: heat output, unit: MW, of: heat}
    also: &heat_pump_input
      - {measure: electric input, unit: MW, of: electricity, capacity: = scale * cop}
    sources:
      dea: {publication: dea_power, sheets: [heat_pump_air]}
  heat_pump_waste_heat:
    name: Waste-heat heat pump
    group: Power and heat
    words: district heating excess
    plant_type: turnkey
    capacity: *heat_output
    also: *heat_pump_input
    sources:
      dea: {publication: dea_power, sheets: [heat_pump_waste_heat]}
  electric_boiler:
    name: Electrode boiler
    group: Power and heat
    words: power-to-heat
    plant_type: turnkey
    capacity: *heat_output
    example: 20 MW
    also: &boiler_input
      - {measure: electric input, unit: MW, of: electricity, capacity: = scale * efficiency}
    note: For more than 10 MW, at 10 or 15 kV. A project that needs new grid and heat connections can cost far more.
    sources:
      dea: {publication: dea_power, sheets: [electric_boiler], sized: modular}
  electric_boiler_low_voltage:
    name: Electric boiler, low voltage
    group: Power and heat
    words: power-to-heat
    plant_type: turnkey
    capacity: *heat_output
    example: 3 MW
    also: *boiler_input
    note: For 1 to 5 MW at 400 or 690 V, with its transformer.
    sources:
      dea: {publication: dea_power, sheets: [electric_boiler_low_voltage], sized: modular}
