# yaml-language-server: $schema=../failmap.schema.json
kind: plastic-zone
grid: {k_remote: {min: 2, max: 100, points: 14}}
series:
  materials.modulus_ratio: [1, 10, 100, 1000]
  model: [full-field, fe-j2]
plot: {title: "Fig. 8: plastic zone by strip yield and by J2 flow"}
