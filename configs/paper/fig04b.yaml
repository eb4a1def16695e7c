# yaml-language-server: $schema=../failmap.schema.json
kind: mode-mix
materials: {modulus_ratio: 1000}
grid:
  x_over_h: 0
  c_over_h: [0.001, 0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999]
plot: {title: "Fig. 4b: phase angle at the tip"}
