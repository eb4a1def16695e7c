# yaml-language-server: $schema=failmap.schema.json
# A tough adhesive in a narrow plate. Its ligament collapses well below the strength of the paper's formula.
materials:
  substrate: steel
  layer: araldite-2015
geometry:
  thickness: 0.2 mm
  substrate_thickness: 10 mm
  width: 50 mm
joint:
  crack_length: 20 mm
  shear_stress: 8 MPa
