# yaml-language-server: $schema=../failmap.schema.json
kind: tip-stress
series: {materials.modulus_ratio: [1, 10, 100, 1000]}
plot: {title: "Fig. 2b: shear stress ahead of the tip, over the tip's K"}
