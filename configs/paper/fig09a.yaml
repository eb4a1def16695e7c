# yaml-language-server: $schema=../failmap.schema.json
# The full field takes a crack no nearer to an interface than c/h = 0.001.
kind: plastic-zone
materials: {modulus_ratio: 1000}
grid: {k_remote: {min: 2, max: 100, points: 14}}
series: {geometry.c_over_h: [0.5, 0.001]}
plot: {title: "Fig. 9: crack position and the strip-yield zone"}
