# Ethanol from corn stover, after Humbird et al. 2011 (NREL/TP-5100-47764). The figures are second-hand.
name: Corn-stover ethanol (Humbird et al. 2011)
method: methods/nrel.yaml
basis: {currency: USD, year: 2007}
economics: {interest_rate: 10 %, lifetime: 30 a}

product: {name: ethanol, rate: 61.0 MMgal/a, report_in: [USD/gal]}

equipment:  # installed costs by area
  pretreatment: {section: Inside battery limits, plant_type: inside, cost: 29.9 MUSD}
  conditioning: {section: Inside battery limits, plant_type: inside, cost: 3.0 MUSD}
  fermentation: {section: Inside battery limits, plant_type: inside, cost: 31.2 MUSD}
  enzyme_production: {section: Inside battery limits, plant_type: inside, cost: 18.3 MUSD}
  recovery: {section: Inside battery limits, plant_type: inside, cost: 22.3 MUSD}
  waste_water: {name: Waste water treatment, section: Outside battery limits, plant_type: outside, cost: 49.4 MUSD}
  storage: {section: Outside battery limits, plant_type: outside, cost: 5.0 MUSD}
  boiler: {section: Outside battery limits, plant_type: outside, cost: 66.0 MUSD}
  utilities: {section: Outside battery limits, plant_type: outside, cost: 6.9 MUSD}

streams:
  net_variable_cost: {name: Stover and all else less power sold, kind: consumable, per_product: 1 gal/gal, price: = 65.33 MUSD / 61.0 MMgal}

labor: {annual_cost: 2.48 MUSD/a}

finance:
  discount_rate: 10 %
  tax_rate: 35 %
  depreciation: macrs_7
  construction: [8 %, 60 %, 32 %]
  startup: {duration: 0.25 a, revenue: 50 %, variable_cost: 75 %, fixed_cost: 100 %}
  equity: 40 %
  loan: {interest_rate: 8 %, term: 10 a}
  land: 1.848 MUSD

expect:
  fci: {min: 400 MUSD, max: 401.2 MUSD}  # 400.6
  tci: {min: 421.9 MUSD, max: 423.1 MUSD}  # 422.5
  msp: {min: 2.129 USD/gal, max: 2.171 USD/gal}  # 2.15, within 1 %
