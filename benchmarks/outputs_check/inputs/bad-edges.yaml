materials: {substrate: steel, layer: araldite-av138}
model: full-field
geometry:
  thickness: 3 mm
  edges: free
joint: {crack_length: 1 mm}
