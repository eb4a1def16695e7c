# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.0.0
name: joint_layer-araldite-2015
kind: failure-map
model: closed-form
materials:
  substrate: {name: steel, nu: 0.3}
  layer: {name: araldite-2015, nu: 0.33}
geometry: {thickness: 3 mm, half_width: 500 mm}
joint: {crack_half_length: 40 mm, shear_stress: 10 MPa}
grid:
  a_over_h: {min: 0.01, max: 165.0, points: 2, spacing: log}
  ls_over_h: {min: 0.001, max: 100.0, points: 2, spacing: log}
regimes: {boundary: 1.1, strength_threshold: 0.95}
plot:
  levels: [0.1, 0.4, 0.95]
  formats: [png]
  title_math: false
  dpi: 200
  fill: regimes
  contours_csv: false
  panel: false
columns: [materials.layer]
# sha256 3730d5b98fb17c9a2ddcbaeec5cdb37b40f10dea172b0c2bb792afa3a50d0b54 png
# sha256 ac555398ebf10016af9abdb1406d9e8b9bbfc9422578db38699c1d1d2b748f03 csv
