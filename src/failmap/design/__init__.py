"""Design of a joint over one or two of its inputs: where it holds, and how it fails.

`family` and `config_family` give the joint at any values of those inputs. `sampling` estimates its
capacity over a grid from a few direct solves. `size` and `maps` are what a user asks for: the
command `failmap size`, and the figure `kind: design-map`.
"""
