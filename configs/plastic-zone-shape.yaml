# yaml-language-server: $schema=failmap.schema.json
# The J2 zone of a mid-plane crack at three loads. Needs the extra `fe`.
kind: plastic-zone-shape
materials:
  modulus_ratio: 100
