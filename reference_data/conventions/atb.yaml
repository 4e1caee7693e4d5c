name: atb
title: NREL Annual Technology Baseline
citation: NREL Annual Technology Baseline 2024, as computed by github.com/NREL/ATB-calc
checked: inferred, as the cash flow whose break-even price is the ATB's formula; discount at its after-tax WACC
tax_losses: refunded
depreciation_base: less_half_credit
investment_credit_in: year_0
