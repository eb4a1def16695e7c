# yaml-language-server: $schema=../failmap.schema.json
kind: k-calibration
geometry: {h_over_W: 0.01}
grid: {a_over_h: [0.1, 0.3, 1, 3, 10, 20, 30, 50, 70, 90]}
series:
  materials.modulus_ratio: [10, 100, 1000]
  model: [closed-form, full-field, fe-strip-yield]
plot: {title: "Fig. 12: K calibration"}
