# yaml-language-server: $schema=../failmap.schema.json
# The caption has E1/E2 = 10 and 1000, and the text 10 and 100, so all three are drawn.
kind: strength-contours
geometry: {h_over_W: 0.01, edges: periodic}
grid:
  a_over_h: [0.1, 0.3, 1, 3, 10, 30, 50]
  tau_over_tau_y: [0.1, 0.4, 0.95]
sweep: {materials.modulus_ratio: [10, 100, 1000]}
series: {model: [closed-form, full-field, fe-strip-yield, fe-j2]}
plot: {title: "Fig. 14: the formulas against three solutions", panel: true}
