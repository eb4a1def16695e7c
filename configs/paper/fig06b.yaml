# yaml-language-server: $schema=../failmap.schema.json
kind: mode-mix
model: fe-j2
materials: {modulus_ratio: 1000}
grid:
  x_over_h: 0
  c_over_h: [0, 0.03, 0.1, 0.25, 0.5]
  k_remote: [10, 22, 35, 68]
plot: {title: "Fig. 6b: mode mix at the tip in a plastic layer"}
