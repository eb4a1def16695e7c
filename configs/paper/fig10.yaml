# yaml-language-server: $schema=../failmap.schema.json
kind: plastic-zone-shape
materials: {modulus_ratio: 1000}
sweep:
  geometry.c_over_h: [0.5, 0]
  grid.k_remote: [22, 68]
plot: {title: "Fig. 10: shape of the plastic zone", panel: true}
