materials: {substrate: steel, layer: araldite-av138}
model: closed-form
geometry:
  thickness: 3 mm
  substrate_thickness_over_h: 3
joint: {crack_length: 1 mm}
