version: 1
E: 70 GPa
nu: 0.33
expansion: 23e-6 /K
source: nominal values, not those of any one alloy
other_names: [aluminum]
