# The default, and what every other set starts from. docs/conventions.md explains each choice.
name: cestea
title: cestea's own
citation: ""
checked: against a cash flow computed with BioSTEAM 2.51.19
discount_to: year_0
discount_rate_is: nominal
money_of: year_0
inflates: operation
tax_losses: carried_forward
loan_drawn: as_spent
loan_repaid: equal_payments
construction_interest: not_deducted
depreciation_base: capital
depreciation_start: year_1
undepreciated: written_off
replacements_due: end_of_life
replacements_are: expensed
working_capital: at_startup
land_paid: first_year
land_returned: at_cost
investment_credit_in: year_1
returns_on: tci
levelized_price: break_even
production_starts: after_construction
fixed_costs_from: operation
shares_of_ccop: of_the_year
interest_on_working_capital: left_out
tax_paid: same_year
capital_paid: end_of_year
