# Where, how and when is synthetic kerosene cheapest at the port of Rotterdam? Three routes, three sites, two years.
# Investments, hourly profiles and shipping are the library's. Every other figure in this folder is illustrative.
# The capacities are generous first guesses, so size each variant before you rank them:
#   cestea compare study.yaml --optimize --save sized --plot build-up.svg
#   cestea report sized --output study.html
name: Synthetic kerosene in Rotterdam
extends: common.yaml

variants:
  route:
    methanol: {extends: routes/methanol.yaml}
    air: {extends: routes/air.yaml}
    biomass: {extends: routes/biomass.yaml}
  site:
    texas: {extends: sites/texas.yaml}
    minnesota: {extends: sites/minnesota.yaml}
    germany: {extends: sites/germany.yaml}
  year:
    2030: {basis.technology_year: 2030}
    2040: {basis.technology_year: 2040}

# For `compare --samples`. Relative distributions keep the differences between the variants.
uncertainty:
  economics.capital_factor: {triangular: [-20 %, 0 %, 40 %], relative: true}
  parameters.co2_price: {triangular: [-50 %, 0 %, 100 %], relative: true}
  parameters.wood_price: {triangular: [-30 %, 0 %, 80 %], relative: true}
