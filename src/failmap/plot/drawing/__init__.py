"""The matplotlib drawing of each kind of figure."""
