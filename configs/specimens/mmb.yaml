# yaml-language-server: $schema=../failmap.schema.json
# A mixed-mode bending test of AS4/PEEK, after Reeder and Crews; see docs/theory/validation.md. It failed at 275 N.
# The beam delaminates, so its layer is a film of resin with the interlaminar properties. That film's E and nu are assumed.
materials:
  substrate: {E1: 122.7 GPa, E2: 10.1 GPa, G12: 5.5 GPa, nu12: 0.25, nu23: 0.45}
  layer: {E: 4 GPa, nu: 0.35, tensile_yield: 80 MPa, shear_yield: 100 MPa, G_Ic: 0.969 N/mm, G_IIc: 1.719 N/mm, bk_exponent: 2.284}
geometry:
  specimen: mmb
  thickness: 0.02 mm
  substrate_thickness: 1.55 mm
  width: 25.4 mm
  span: 101.6 mm
  overhang: 10 mm
  lever: 44.4 mm
joint:
  crack_length: 34.1 mm
