extends: annuity
name: lang
title: One installation factor on the equipment cost, and a plain annuity
citation: Lang's factor method, with the annuity of Schorn et al. 2021, Eq. A1
checked: Lang's three factors are recalled; that of an electrolyzer is from Dossow et al. 2024, Table 3
plant_types:
  solid: {installation_factor: 3.10}
  solid_fluid: {installation_factor: 3.63}
  fluid: {installation_factor: 4.74}
  electrolyzer: {installation_factor: 1.52}
capital:
  equipment: {label: Purchased equipment, factor: = material_factor, installed: true}
  installation: {label: Installation and all else, factor: = material_factor * (installation_factor - 1), installed: true}
