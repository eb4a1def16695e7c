# yaml-language-server: $schema=../failmap.schema.json
kind: plastic-zone
model: fe-j2
materials: {modulus_ratio: 1000}
grid: {k_remote: {min: 2, max: 100, points: 14}}
series: {geometry.c_over_h: [0.5, 0]}
plot: {title: "Fig. 9: crack position and the J2 zone"}
