failmap_version: 1.2.0
materials:
  substrate: steel
  second_substrate: aluminium
  layer: {name: araldite-av138, expansion: 60 ppm/K}
geometry: {specimen: double-lap, thickness: 0.5 mm, substrate_thickness: 2 mm, second_substrate_thickness: 5 mm, width: 25 mm, overlap: 40 mm}
joint: {force: 5 kN, temperature: 20 °C, stress_free_temperature: 80 °C}
