"""Draws the figures with matplotlib. Floats place the pixels; every label is exact."""
