failmap_version: 1.2.0
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
  layer: araldite-2015
geometry: {specimen: double-lap, thickness: 0.5 mm, substrate_thickness: 3 mm, width: 25 mm, overlap: 20 mm}
joint: {force: 12 kN, required_reserve: 1.5}
