"""Ranging, what-if and parametric analysis, and duality as a course teaches it."""
