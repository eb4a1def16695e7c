# yaml-language-server: $schema=../failmap.schema.json
# A carbon-fibre strip pulled along a steel base.
materials:
  substrate: {E: 164 GPa, nu: 0.3, yield_stress: 2800 MPa}
  second_substrate: {name: steel, yield_stress: 355 MPa}
  layer: araldite-2015
geometry:
  specimen: strip-on-base
  thickness: 1 mm
  substrate_thickness: 1.4 mm
  second_substrate_thickness: 20 mm
  width: 50 mm
  overlap: 200 mm
  free_length: 50 mm
joint:
  crack_length: 10 mm
  force: 50 kN
