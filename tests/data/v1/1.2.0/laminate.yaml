failmap_version: 1.2.0
materials:
  substrate:
    name: carbon-t300-914
    layup: "[0_2/±45]s"
    interlaminar: {tensile_yield: 60 MPa, shear_yield: 90 MPa, G_Ic: 0.24 N/mm, G_IIc: 0.74 N/mm}
  layer: araldite-av138
geometry: {specimen: single-lap, thickness: 0.5 mm, substrate_thickness: 1.5 mm, width: 25 mm, overlap: 25 mm}
