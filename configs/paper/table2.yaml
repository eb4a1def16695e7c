# yaml-language-server: $schema=../failmap.schema.json
kind: mode-mix
geometry: {c_over_h: 0.001}
grid: {x_over_h: 0}
series:
  materials.nu: [0, 0.3, 0.49]
  materials.modulus_ratio: [3, 10, 100, 1000]
plot: {title: "Table 2: mode mix at the tip"}
