version: 1
E: 110 GPa
nu: 0.34
expansion: 8.6e-6 /K
source: nominal values, not those of any one alloy
