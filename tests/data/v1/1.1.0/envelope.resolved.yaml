# The config of these outputs, with every default made explicit. Give it to failmap to repeat the run.
version: 1
failmap_version: 1.1.0
name: envelope
kind: envelope
model: fe-strip-yield
materials:
  substrate: {name: steel, nu: 0.3}
  layer: {name: araldite-av138, nu: 0.35}
geometry: {edges: periodic, thickness: 3 mm, half_width: 500 mm, substrate_thickness: 25 mm}
joint: {crack_half_length: 40 mm, shear_stress: 4 MPa, normal_stress: 2 MPa}
grid:
  a_over_h: [10.0]
fe: {refinement: 1.0}
plot:
  formats: [png]
  title_math: false
  dpi: 200
  panel: false
# sha256 c17859738be2bdc417fe047bb8559887fcea35e3750f06173d5caf6ad006b147 png
# sha256 d13b2faa9b3ec3685d350ff9297e7d267dd9537d5c63e0d4ddb2d6725bac0612 csv
