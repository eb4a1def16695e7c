# yaml-language-server: $schema=../failmap.schema.json
# The paper's text gives neither this figure's loads nor its mismatch; these span regimes I and II.
kind: mode-mix
model: fe-j2
materials: {modulus_ratio: 1000}
geometry: {c_over_h: 0}
grid: {k_remote: [10, 22, 35, 68]}
plot: {title: "Fig. 6a: mode mix of an interface crack in a plastic layer"}
