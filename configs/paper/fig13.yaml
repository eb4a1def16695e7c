# yaml-language-server: $schema=../failmap.schema.json
materials: {modulus_ratio: 100}
plot: {title: "Fig. 13: failure map"}
