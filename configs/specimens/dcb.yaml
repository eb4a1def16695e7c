# yaml-language-server: $schema=../failmap.schema.json
# A double cantilever beam that failed at 1.9 kN. assess infers the opening toughness, which was thought
# to be 2 N/mm; that guess may be left out.
materials:
  substrate: {name: steel, yield_stress: 900 MPa}
  layer: {E: 490 MPa, nu: 0.3, tensile_yield: 11.5 MPa, G_Ic: 2 N/mm}
geometry:
  specimen: dcb
  thickness: 1 mm
  substrate_thickness: 10 mm
  width: 25 mm
  length: 250 mm
joint:
  crack_length: 50 mm
  failure_force: 1.9 kN
