materials: {substrate: steel, layer: araldite-av138}
geometry: {thickness: 3 mm}
joint: {crack_half_length: 40 mm, shear_stress: 8 MPa}
