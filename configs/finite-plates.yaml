# yaml-language-server: $schema=failmap.schema.json
# A set: one finite plate, three mismatches and both models, with a figure of all six.
geometry:
  h_over_W: 0.01
sweep:
  model: [closed-form, full-field]
  materials.modulus_ratio: [10, 100, 1000]
plot:
  panel: true
