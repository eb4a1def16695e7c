# yaml-language-server: $schema=failmap.schema.json
# Shear stress ahead of a semi-infinite crack, with its three asymptotes.
kind: tip-stress
series:
  materials.modulus_ratio: [1, 10, 100, 1000]
