materials: {substrate: steel, layer: araldite-av138}
geometry:
  thickness: 3 mm
  half_width: 1 mm
joint: {crack_length: 1 mm}
