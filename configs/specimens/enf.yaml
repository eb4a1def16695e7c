# yaml-language-server: $schema=../failmap.schema.json
# An end-notched beam in three-point bending: the force that a test should reach.
materials:
  substrate: {name: steel, yield_stress: 900 MPa}
  layer: araldite-2015
geometry:
  specimen: enf
  thickness: 1 mm
  substrate_thickness: 10 mm
  width: 25 mm
  span: 400 mm
  overhang: 15 mm
joint:
  crack_length: 100 mm
