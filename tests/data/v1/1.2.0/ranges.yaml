failmap_version: 1.2.0
materials: {substrate: steel, layer: {file: glue.yaml}}
geometry: {specimen: double-lap, thickness: 0.5 mm, substrate_thickness: 3 mm, width: 25 mm, overlap: 80 mm}
