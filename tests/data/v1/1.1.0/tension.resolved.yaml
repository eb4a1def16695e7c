# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.1.0
name: tension
kind: failure-map
model: full-field
loading: tension
materials:
  substrate: {name: steel, nu: 0.3}
  layer: {name: araldite-av138, nu: 0.35}
geometry: {edges: periodic, thickness: 3 mm, half_width: 500 mm, substrate_thickness: 25 mm}
joint: {crack_half_length: 40 mm}
grid:
  a_over_h: [1.0, 30.0]
  ls_over_h: [0.1]
regimes: {boundary: 1.1, strength_threshold: 0.95}
plot:
  levels: [0.1, 0.4, 0.95]
  formats: [png]
  title_math: false
  dpi: 200
  fill: regimes
  contours_csv: false
  panel: false
# sha256 7f57f589cc97c0b713da371939f5beb4bd0ea451fcc25b2fb70cc368598de19a png
# sha256 a4fe89d5e85177721a5b5ed43add5ec956261ab5ad930e21cba0f37c15666b57 csv
