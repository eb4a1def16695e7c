# yaml-language-server: $schema=../failmap.schema.json
# Two aluminium plates, joined by a tapered strap on each face.
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: araldite-av138
geometry:
  specimen: double-strap
  thickness: 0.2 mm
  width: 25 mm
  free_length: 60 mm
  substrate_thickness: 3 mm          # of each strap
  second_substrate_thickness: 6 mm   # of each plate
  overlap: 50 mm                     # on each plate
  gap: 2 mm
  taper_length: 20 mm
  tip_thickness: 0.5 mm
joint:
  force: 15 kN
