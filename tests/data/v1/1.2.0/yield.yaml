failmap_version: 1.2.0
materials:
  substrate: {name: aluminium, yield_stress: 200 MPa, may_yield: true, hardening: 900 MPa}
  layer: araldite-2015
geometry: {specimen: single-lap, thickness: 0.5 mm, substrate_thickness: 2 mm, width: 25 mm, overlap: 15 mm}
