# yaml-language-server: $schema=failmap.schema.json
# The joint of joint.yaml under shear and tension together, with its own crack, and with half and twice that.
kind: envelope
materials: {substrate: steel, layer: araldite-av138}
geometry: {thickness: 3 mm, substrate_thickness: 25 mm, half_width: 500 mm}
joint: {crack_half_length: 40 mm, shear_stress: 4 MPa, normal_stress: 2 MPa}
