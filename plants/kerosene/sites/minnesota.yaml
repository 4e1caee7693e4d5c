extends: off-grid.yaml
operation:
  generators:
    wind: {profile: {library: minnesota-2013, column: wind}}
    solar: {profile: {library: minnesota-2013, column: solar}}
delivery: {distance: 4200 nmi}  # illustrative
