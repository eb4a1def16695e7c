# yaml-language-server: $schema=failmap.schema.json
# A bonded repair: tapered carbon patches on both faces of an aluminium plate that has cracked through.
# The adhesive's expansion and the interlaminar properties are examples. Use your own, measured at the service temperature.
materials:
  substrate:
    name: carbon-t300-914
    layup: "[0_8]"
    interlaminar: {tensile_yield: 60 MPa, shear_yield: 90 MPa, G_Ic: 0.24 N/mm, G_IIc: 0.74 N/mm, bk_exponent: 2.1}
  second_substrate: {name: aluminium, yield_stress: 345 MPa}
  layer: {name: araldite-av138, expansion: 60 ppm/K}
geometry:
  specimen: double-strap
  thickness: 0.2 mm
  substrate_thickness: 2 mm          # of each patch
  second_substrate_thickness: 6 mm   # of the plate
  width: 25 mm
  overlap: 40 mm                     # on each side of the crack
  gap: 0 mm
  taper_length: 12 mm
  tip_thickness: 0.25 mm             # one ply
  free_length: 60 mm
joint:
  force: 19 kN
  stress_free_temperature: 23 °C
  temperature: 10 °C
  required_reserve: 1.5
kind: design-map
axes:
  geometry.overlap: {min: 15 mm, max: 60 mm}
  geometry.taper_length: {min: 1 mm, max: 15 mm}
