"""The command `fit`: the layer's yield stresses and toughnesses, from tests."""
