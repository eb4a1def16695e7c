# yaml-language-server: $schema=failmap.schema.json
# Where the paper's formulas can be trusted, on the paper's own map.
kind: model-error
materials:
  modulus_ratio: 100
