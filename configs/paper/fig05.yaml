# yaml-language-server: $schema=../failmap.schema.json
kind: mode-mix
geometry: {c_over_h: 0.001}
sweep: {materials.nu: [0.49, 0.3, 0]}
series: {materials.modulus_ratio: [3, 10, 100, 1000]}
plot: {title: "Fig. 5: decay of the mode mix", quantity: relative_to_tip, panel: true}
