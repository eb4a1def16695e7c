# yaml-language-server: $schema=failmap.schema.json
# The toughness that three loads need, by both models.
kind: strength-contours
materials:
  modulus_ratio: 10
geometry:
  h_over_W: 0.01
series:
  model: [closed-form, full-field]
