version: 1
E1: 126000 MPa
E2: 11000 MPa
G12: 6600 MPa
nu12: 0.28
nu23: 0.4
expansion: -1e-6 /K
transverse_expansion: 26e-6 /K
source: >-
  Soden, Hinton and Kaddour, Composites Science and Technology 58 (1998) 1011-1022, Table 1,
  doi:10.1016/S0266-3538(98)00078-5, taken at second hand
