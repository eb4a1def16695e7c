version: 1
materials: {substrate: steel, layer: {file: glue.yaml, toughness: {mean: 0.38 N/mm, sd: 0.04 N/mm, distribution: weibull}}}
geometry: {thickness: 3 +/- 0.2 mm, substrate_thickness: 25 mm, half_width: 500 mm}
joint: {crack_half_length: 40 mm, shear_stress: 7 MPa ± 4%}
