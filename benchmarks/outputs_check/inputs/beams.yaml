materials: {substrate: steel, layer: araldite-av138}
geometry: {thickness: 0.2 mm, substrate_thickness: 4 mm, width: 25 mm}
joint: {crack_length: 35 mm}
fe: {refinement: 0.5}
