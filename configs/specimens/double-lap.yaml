# yaml-language-server: $schema=../failmap.schema.json
# Two aluminium straps on a steel plate. The force is the whole joint's.
materials:
  substrate: {name: aluminium, yield_stress: 280 MPa}
  second_substrate: {name: steel, yield_stress: 355 MPa}
  layer: araldite-av138
geometry:
  specimen: double-lap
  thickness: 0.2 mm
  substrate_thickness: 3 mm          # of each strap
  second_substrate_thickness: 6 mm   # of the whole inner plate
  width: 25 mm
  overlap: 50 mm
  free_length: 60 mm
joint:
  crack_length: 2 mm
  force: 15 kN
