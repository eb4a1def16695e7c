version: 1
E: 4890 ± 810 MPa
nu: 0.35
shear_yield: 25.1 ± 0.33 MPa
toughness: 0.38 N/mm
tensile_yield: 36.49 ± 2.47 MPa
opening_toughness: 0.20 N/mm
source: >-
  Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1,
  doi:10.3221/IGF-ESIS.48.29; they use a triangular cohesive law;
  its toughnesses are estimates there
ultimate:
  shear_yield: 30.2 ± 0.40 MPa
  tensile_yield: 39.45 ± 3.18 MPa
other_names: [av138]
