# yaml-language-server: $schema=../failmap.schema.json
# The reverse question, in inch-pound units: toughness from a failure stress. The values are made up.
materials:
  substrate: {E: 10.2 Msi, nu: 0.33}
  layer: {E: 450 ksi, nu: 0.35, shear_yield: 4.2 ksi}
geometry:
  thickness: 40 mil
  substrate_thickness: 1 in
  width: 12 in
joint:
  crack_length: 1.5 in
  failure_stress: 1.6 ksi
