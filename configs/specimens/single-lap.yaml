# yaml-language-server: $schema=../failmap.schema.json
# Aluminium strips, bonded with a toughened epoxy. With no crack given, one as long as the layer is thick is assumed.
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: araldite-2015
geometry:
  specimen: single-lap
  thickness: 0.2 mm
  substrate_thickness: 3 mm
  width: 25 mm
  overlap: 30 mm
  free_length: 70 mm
joint:
  force: 6 kN
