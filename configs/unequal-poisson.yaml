# yaml-language-server: $schema=failmap.schema.json
# A nearly incompressible layer between glass-like substrates, coloured by strength.
materials:
  modulus_ratio: 1000
  substrate: {nu: 0.22}
  layer: {nu: 0.45}
geometry:
  h_over_W: 0.002
plot:
  fill: strength
