# yaml-language-server: $schema=failmap.schema.json
# The strip-yield zone of a semi-infinite crack, with its steep rise between regimes I and II.
kind: plastic-zone
series:
  materials.modulus_ratio: [1, 10, 100, 1000]
