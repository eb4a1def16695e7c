# yaml-language-server: $schema=failmap.schema.json
# The true strip-yield map of a finite plate, with the paper's contours over it.
model: full-field
materials:
  modulus_ratio: 10
geometry:
  h_over_W: 0.01
plot:
  overlay: closed-form
