# yaml-language-server: $schema=../failmap.schema.json
kind: mode-mix
materials: {modulus_ratio: 1000}
grid: {c_over_h: [0.001, 0.01, 0.1, 0.25, 0.5]}
plot: {title: "Fig. 4a: mode mix behind the tip"}
