"""The figures of `assess --plot`, and the curves that they show."""
