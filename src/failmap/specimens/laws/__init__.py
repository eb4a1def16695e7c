"""Material laws: elasticity, a metal's plasticity, and the adhesive's failure criteria."""
