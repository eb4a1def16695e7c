version: 1
E: 490 ± 90 MPa
nu: 0.30
shear_yield: 5.16 ± 1.14 MPa
toughness: 5.41 ± 0.47 N/mm
tensile_yield: 3.24 ± 0.48 MPa
opening_toughness: 2.36 ± 0.17 N/mm
source: >-
  Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1,
  doi:10.3221/IGF-ESIS.48.29; they use a triangular cohesive law, which overrated its laps
ultimate:
  shear_yield: 10.17 ± 0.64 MPa
  tensile_yield: 11.48 ± 0.25 MPa
