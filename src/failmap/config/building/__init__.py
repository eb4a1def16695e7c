"""The design and the load case that a validated config describes, and checks of them."""
