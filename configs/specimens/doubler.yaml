# yaml-language-server: $schema=../failmap.schema.json
# A tapered aluminium doubler on a skin that is pulled. Its capacity is the load at which it starts to debond.
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: araldite-av138
geometry:
  specimen: doubler
  thickness: 0.2 mm
  width: 25 mm
  free_length: 60 mm
  substrate_thickness: 3 mm          # of the doubler, and by default of the skin
  overlap: 80 mm                     # its whole length
  taper_length: 20 mm
  tip_thickness: 0.5 mm
joint:
  force: 10 kN
