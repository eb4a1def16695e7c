"""From tests to the layer's yield stresses and toughnesses."""
