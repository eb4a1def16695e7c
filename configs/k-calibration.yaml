# yaml-language-server: $schema=failmap.schema.json
# Eq. 31 against the full-field elastic K.
kind: k-calibration
geometry:
  h_over_W: 0.01
grid:
  a_over_h: {min: 0.1, max: 90, points: 60}
series:
  materials.modulus_ratio: [10, 100, 1000]
  model: [closed-form, full-field]
