"""A joint made ready to solve: its model, and the record of the keys that count."""
