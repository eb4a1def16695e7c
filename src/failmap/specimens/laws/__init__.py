"""Material laws: elasticity, plane stress, plasticity, and the adhesive's failure criteria."""
