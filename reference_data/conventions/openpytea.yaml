name: openpytea
title: OpenPyTEA
citation: OpenPyTEA 3.2.1, github.com/pbtamarona/OpenPyTEA
checked: against the yearly tables of OpenPyTEA, whose ramps are written under construction and ramp_up
discount_to: year_before
production_starts: in_last_year_of_spending
fixed_costs_from: construction
shares_of_ccop: at_full_output
interest_on_working_capital: paid
tax_losses: lost
tax_paid: year_after
replacements_are: not_deducted
