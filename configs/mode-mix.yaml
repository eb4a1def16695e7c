# yaml-language-server: $schema=failmap.schema.json
# Opening over sliding behind the tip of a crack that lies close to the lower interface.
kind: mode-mix
geometry:
  c_over_h: 0.001
series:
  materials.modulus_ratio: [3, 10, 100, 1000]
