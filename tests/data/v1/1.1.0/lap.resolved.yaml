# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.1.0
name: lap
kind: failure-map
model: fe-strip-yield
materials:
  substrate: {name: aluminium, nu: 0.33, yield_stress: 480 MPa}
  layer: {name: araldite-2015, nu: 0.33}
geometry: {specimen: single-lap, thickness: 1 mm, width: 25 mm, substrate_thickness: 3 mm, overlap: 30 mm, free_length: 70
    mm}
joint: {force: 6 kN}
grid:
  a_over_h: [1.0]
  ls_over_h: [5.0, 50.0]
regimes: {boundary: 1.1, strength_threshold: 0.95}
fe: {refinement: 1.0}
plot:
  levels: [0.1, 0.4, 0.95]
  formats: [png]
  title_math: false
  dpi: 200
  fill: regimes
  contours_csv: false
  panel: false
# sha256 bd1fcb94819c3fec9e679e245f24e6cc3e21dabbb802c190494bcb34abfbc2eb png
# sha256 fe3214685e3e5723d25c6c8b0c3b32a273f4a4b39eff26129729644079b64402 csv
