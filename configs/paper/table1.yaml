# yaml-language-server: $schema=../failmap.schema.json
kind: dundurs
series:
  materials.nu: [0, 0.3, 0.49]
  materials.modulus_ratio: [3, 10, 100, 1000]
plot: {title: "Table 1: Dundurs' parameters"}
