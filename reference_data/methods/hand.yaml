extends: towler
name: hand
title: Hand's installation factors, otherwise as towler
checked: Hand's factors are second-hand; see hand_installation_factors.csv
citations: {fci: "Hand 1958 for ISBL, then Towler & Sinnott 2012 as in Dossow et al. 2024, Eq. 4"}
plant_types:
  solid: &process {by_hand: 1, installation: null}
  solid_fluid: *process
  fluid: *process
kinds:
  compressor: {hand: 2.5}
  distillation_column: &column {hand: 4}
  tower: *column
  tray: *column
  packing: *column
  fired_heater: &fired {hand: 2}
  furnace: *fired
  heater: *fired
  heat_exchanger: {hand: 3.5}
  instruments: {hand: 4}
  pressure_vessel: &vessel {hand: 4}
  vessel: *vessel
  reactor: *vessel
  pump: {hand: 4}
  other: {hand: 2.5}
capital:
  piping: null
  instrumentation: null
  electrical: null
  civil: null
  buildings: null
  lagging: null
  # Hand's factors are for carbon steel, so an alloy raises the equipment alone.
  installation: {factor: = by_hand * (hand - 1) + installation}
