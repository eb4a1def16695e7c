version: 1
E: 210 GPa
nu: 0.3
expansion: 12e-6 /K
source: nominal values, not those of any one alloy
