# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.2.0
name: design-map
kind: design-map
model: fe-strip-yield
materials:
  substrate: {name: aluminium, nu: 0.33, yield_stress: 480 MPa}
  layer: {name: araldite-av138, nu: 0.35}
geometry: {specimen: double-lap, thickness: 0.5 mm, width: 25 mm, free_length: 50 mm}
joint: {force: 8 kN}
axes:
  geometry.overlap: [10 mm, 25 mm, 60 mm]
  geometry.substrate_thickness: [1.5 mm, 3 mm]
regimes: {boundary: 1.1, strength_threshold: 0.95}
fe: {refinement: 1.0}
plot:
  formats: [png]
  title_math: false
  dpi: 200
  panel: false
# sha256 a4ba9e59ca43be06bdaa2b784fa16a4070659da2efba8106266cca2f0c92053d png
# sha256 180d8f932a8ec7f420e727b34ba98721d350e35f86159c3c647b1e95b95aad2e csv
