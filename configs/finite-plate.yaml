# yaml-language-server: $schema=failmap.schema.json
# A plate 200 layer thicknesses wide. Hatching shows where the closed form exceeds the net-section limit.
materials:
  modulus_ratio: 10
geometry:
  h_over_W: 0.01
