# yaml-language-server: $schema=../failmap.schema.json
# Capacity against overlap, for a brittle and a tough adhesive. Draw it with:  failmap assess overlap.yaml --plot
materials:
  substrate: {name: aluminium, yield_stress: 480 MPa}
geometry: {specimen: single-lap, thickness: 0.2 mm, substrate_thickness: 3 mm, width: 25 mm, free_length: 70 mm}
sweep:
  materials.layer: [araldite-av138, araldite-2015]
  geometry.overlap: {min: 5 mm, max: 85 mm, points: 9, spacing: linear}
