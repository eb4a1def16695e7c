# A material, saved by failmap fit. A config names it as  layer: {file: PATH}
version: 1
E: 1850 MPa
nu: '0.33'
tensile_yield: 12.63 MPa
opening_toughness: 0.43 N/mm
mixed_mode_exponent: '1'
shear_yield: 13.0814 MPa
toughness: 0.0627978 N/mm
lower_bounds:
- shear_yield
- toughness
ranges:
  shear_yield:
  - - 13.0814 MPa
    - 250 MPa
  toughness:
  - - 0.0627978 N/mm
    - 300 N/mm
tested_thickness: 0.5 mm
source: 'fitted by failmap 1.2.0 to 4 tests in tests.csv, with layers 0.5 mm thick and a scatter of 2.6%: shear_yield
  at least 13.08 MPa; the tests set no upper bound; toughness at least 0.06280 N/mm; the tests set no upper bound.
  The rest is from araldite-2015: Viana et al., Frattura ed Integrità Strutturale 48 (2019) 286-303, Table 1, doi:10.3221/IGF-ESIS.48.29;
  they use a triangular cohesive law'
