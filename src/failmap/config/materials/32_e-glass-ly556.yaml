version: 1
E1: 53480 MPa
E2: 17700 MPa
G12: 5830 MPa
nu12: 0.278
nu23: 0.4
expansion: 8.6e-6 /K
transverse_expansion: 26.4e-6 /K
source: >-
  Soden, Hinton and Kaddour, Composites Science and Technology 58 (1998) 1011-1022, Table 1,
  doi:10.1016/S0266-3538(98)00078-5, taken at second hand
