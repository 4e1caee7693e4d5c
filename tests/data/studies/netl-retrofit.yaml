# A gas-fired combined cycle retrofitted with 90 % CO2 capture: case B31A-BR.90 of DOE/NETL-2023/3848.
# The accounts' contingencies are ratios of the report's columns. The CO2 flow is from NETL's Baseline Rev. 4, in IDAES.
name: NGCC retrofit with CO2 capture (NETL)
method: netl
basis: {currency: USD, year: 2018}
economics: {fixed_charge_rate: 7.07 %, full_load_hours: 85 %}
factors: {retrofit: 9 %}
parameters:
  captured: 493588 lb/h
  gas: 110955 MMBtu/d
  co2_of_gas: = captured / 90 % / gas
  # The existing plant is paid off, but is still maintained and taxed.
  existing_tpc: 566994 kUSD
  existing_fixed: 19467 kUSD/a
  existing_variable: 10854 kUSD/a  # at full capacity
  existing_material: = 60 % * 1.9 %/a * existing_tpc
  added_consumables: >-
    = (variable.water + variable.chemicals + variable.ammonia + variable.catalyst + variable.glycol
    + variable.solvent + existing_material) / 85 % - existing_variable
product: {name: electricity, rate: 641 MW, report_in: [USD/MWh]}
equipment:
  from: {file: netl-retrofit-accounts.csv, defaults: {plant_type: fluid}}
streams:
  natural_gas: {kind: utility, rate: = gas, price: 4.42 USD/MMBtu, emission_factor: = 10 % * co2_of_gas}
  water: {kind: consumable, rate: 3216 kgal/d, price: 1.90 USD/kgal}
  chemicals: {kind: consumable, rate: 9.6 short_ton/d, price: 550 USD/short_ton}
  ammonia: {kind: consumable, rate: 3.5 short_ton/d, price: 300 USD/short_ton}
  catalyst: {kind: consumable, rate: 3.1 ft3/d, price: 150 USD/ft3}
  glycol: {kind: consumable, rate: 442 gal/d, price: 6.80 USD/gal}
  solvent: {kind: consumable, annual_cost: 1969571 USD/a}
  spent_catalyst: {kind: waste, rate: 3.1 ft3/d, price: 2.50 USD/ft3}
  spent_glycol: {kind: waste, rate: 442 gal/d, price: 0.35 USD/gal}
  reclaimer_waste: {kind: waste, rate: 1.751 short_ton/d, price: 38 USD/short_ton}
  transport_and_storage: {kind: utility, rate: = captured, price: 10 USD/t}  # a service, which enters no owner's cost
labor: {annual_cost: = 6.3 * 38.50 USD/h * 1.3 * 8760 h/a}
fixed_costs:
  existing_labor: {name: Maintenance labor of the existing plant with its administration, annual_cost: = 1.25 * 40 % * 1.9 %/a * existing_tpc}
  existing_material: {annual_cost: = existing_material}
  existing_taxes: {annual_cost: = 2 %/a * existing_tpc}
capital_costs:  # a retrofit counts only what it adds to the existing plant's labor and consumables
  startup_labor:
    amount: >-
      = 0.5 a * (fixed.labor + fixed.maintenance_labor + fixed.administration + fixed.existing_labor
      + fixed.existing_taxes - existing_fixed)
  startup_consumables: {amount: = 1 a / 12 * added_consumables}
  consumables_stock: {amount: = 1 a / 6 * added_consumables}
scenarios:
  make_up:  # the power that the capture takes is bought
    streams.make_up_power: {kind: utility, rate: = 727 MW - 641 MW, price: 30 USD/MWh, emission_factor: 0 kg/MWh}
  avoided:  # with make_up: the same 727 MW as before the retrofit
    product: {rate: 727 MW, replaces: {supplier: existing}}
    suppliers:
      existing:
        method: annuity
        economics: {full_load_hours: 85 %}
        product: {name: electricity, rate: 727 MW}
        equipment:
          paid_off: {plant_type: turnkey, cost: 0 USD}
        streams:
          natural_gas: {kind: utility, rate: = gas, price: 4.42 USD/MMBtu, emission_factor: = co2_of_gas}
          supplies: {kind: consumable, annual_cost: = 85 % * existing_variable}
        fixed_costs:
          fixed_om: {annual_cost: = existing_fixed}
