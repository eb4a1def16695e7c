materials:
  substrate: {E: 70 GPa}
  second_substrate: {yield_stress: 400 MPa}
  layer:
    {shear_modulus: 700 MPa, shear_yield: 15 MPa, toughness: 4 N/mm, tensile_yield: 20 MPa, G_Ic: 0.4 N/mm,
     lower_bounds: [shear_yield], ranges: {shear_yield: [[15 MPa, 20 MPa], [30 MPa, 40 MPa]]}, tested_thickness: 2 mm}
geometry: {specimen: double-lap, thickness: 0.5 mm, substrate_thickness: 3 mm, width: 25 mm, overlap: 40 mm}
fe: {refinement: 0.5}
