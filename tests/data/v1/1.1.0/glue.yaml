# A material, saved by failmap fit. A config names it as  layer: {file: PATH}
version: 1
E: 4890 MPa
nu: '0.35'
tensile_yield: 36.49 MPa
opening_toughness: 0.2 N/mm
mixed_mode_exponent: '1'
shear_yield: 24.0021 MPa
toughness: 0.364724 N/mm
tested_thickness: 3 mm
source: 'fitted by failmap 1.1.0 to 5 tests in tests.csv, with layers 3 mm thick and a scatter of 4.7%: shear_yield
  24.00 MPa (95%: 21.60 to 26.71); toughness 0.3647 N/mm (95%: 0.3056 to 0.4361). The rest is from araldite-av138:
  Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1, doi:10.3221/IGF-ESIS.48.29; its toughnesses
  are estimates there'
