model: full-field
materials:
  modulus_ratio: 1e12
