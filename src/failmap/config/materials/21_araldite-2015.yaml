version: 1
E: 1850 ± 210 MPa
nu: 0.33
shear_yield: 14.6 ± 1.3 MPa
toughness: 4.70 ± 0.34 N/mm
tensile_yield: 12.63 ± 0.61 MPa
opening_toughness: 0.43 ± 0.02 N/mm
source: >-
  Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1,
  doi:10.3221/IGF-ESIS.48.29; they use a triangular cohesive law
ultimate:
  shear_yield: 17.9 ± 1.8 MPa
  tensile_yield: 21.63 ± 1.61 MPa
