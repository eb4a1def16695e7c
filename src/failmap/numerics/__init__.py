"""Ranges of valid values, root finding and interpolation. Nothing here knows what a joint is."""
