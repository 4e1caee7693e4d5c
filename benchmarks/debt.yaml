# The benchmark's plant with a loan that is sized to a DSCR. Every figure is illustrative.
extends: plant.yaml
finance:
  tax_rate: 25 %
  construction: [30 %, 60 %, 10 %]
  loan: {interest_rate: 6 %, term: 18 a, dscr: 1.3, max_share: 80 %}
scenarios:
  without_loan: {finance.loan: null}
  sam: {finance.conventions: sam}
