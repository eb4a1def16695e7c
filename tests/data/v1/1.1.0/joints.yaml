version: 1
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: {name: araldite-2015, basis: ultimate, mixed_mode_exponent: 1.5}
geometry: {thickness: 1 mm, substrate_thickness: 4 mm, width: 25 mm}
