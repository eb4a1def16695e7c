# yaml-language-server: $schema=failmap.schema.json
# The paper's failure map (Fig. 13): a soft layer in an infinitely wide plate.
materials:
  modulus_ratio: 100
  substrate: {nu: 0.3}
  layer: {nu: 0.3}
geometry:
  h_over_W: 0
