name: openpytea
title: OpenPyTEA
citation: OpenPyTEA at commit 9a9b2fc, github.com/pbtamarona/OpenPyTEA
checked: >-
  against its first case study, and against the yearly table of version 3.2.1, which pays neither
  fixed costs during construction nor, by default, interest on working capital
discount_to: year_before
production_starts: in_last_year_of_spending
fixed_costs_from: construction
shares_of_ccop: at_full_output
interest_on_working_capital: paid
tax_losses: lost
tax_paid: year_after
replacements_are: not_deducted
