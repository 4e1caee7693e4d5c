name: h2a
title: US DOE H2A
citation: pyH2A 0.0a8, a Python version of the US DOE's H2A production model, github.com/jschneidewind/pyH2A
checked: against the yearly tables of pyH2A; the DOE's spreadsheet was not run
discount_to: first_year
discount_rate_is: real
money_of: basis_year
inflates: everything
tax_losses: refunded
loan_drawn: at_start
loan_repaid: at_end
construction_interest: deducted
replacements_due: year_after
replacements_are: depreciated
working_capital: follows_cost
land_returned: as_salvage
