name: sam
title: NREL SAM, single owner
citation: NREL System Advisor Model, module Singleowner of NREL-PySAM 7.1.1.post1
checked: against the yearly tables of PySAM, without reserves, fees and construction financing
discount_rate_is: real
money_of: year_1
inflates: costs
tax_losses: refunded
construction_interest: none
depreciation_base: less_half_credit
depreciation_start: mid_year
undepreciated: lost
levelized_price: present_value
