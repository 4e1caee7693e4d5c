name: turton
title: Turton et al.
citation: Turton et al., Analysis, Synthesis, and Design of Chemical Processes, 3rd edition, Examples 10.1 to 10.3
checked: inferred, as the conventions that give all the printed results; the book's yearly tables were not seen
discount_to: first_year
tax_losses: refunded
land_paid: year_before
returns_on: fci
