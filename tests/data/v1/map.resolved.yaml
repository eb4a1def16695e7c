# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.0.0
name: map
kind: failure-map
materials:
  modulus_ratio: 10.0
  substrate: {nu: 0.3}
  layer: {nu: 0.3}
geometry: {h_over_W: 0.01, edges: periodic}
grid:
  a_over_h: [0.1, 50.0, 200.0]
  ls_over_h: [0.01, 5.0]
regimes: {boundary: 1.1, strength_threshold: 0.95}
plot:
  levels: [0.1, 0.4, 0.95]
  formats: [png]
  title_math: false
  dpi: 200
  fill: regimes
  contours_csv: false
  panel: false
series:
  model: [closed-form, full-field]
# sha256 d6a83c8cad681dfcbbb118221496b6a644a27994a59b7f119b36b2a340b815fb png
# sha256 61963964c469bec86ede6dbc10dd36a721a5e7e22f563ae23e55706f3fbd187b csv
