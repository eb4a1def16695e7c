# yaml-language-server: $schema=../failmap.schema.json
kind: tip-stress
materials: {modulus_ratio: 1000}
grid: {x_over_h: {min: 1e-2, max: 1e4, points: 121}}
series: {materials.nu: [0, 0.3, 0.49]}
plot: {title: "Fig. 3: Poisson's ratio and the plateau"}
