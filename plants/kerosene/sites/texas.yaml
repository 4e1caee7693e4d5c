extends: off-grid.yaml
operation:
  generators:
    wind: {profile: {library: texas-2013, column: wind}}
    solar: {profile: {library: texas-2013, column: solar}}
delivery: {distance: 5000 nmi}  # illustrative
