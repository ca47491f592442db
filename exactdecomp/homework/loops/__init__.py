"""Judges of Lagrangian relaxation, Dantzig-Wolfe and Benders work.

Both loops evaluate a function at a point, add a cut and solve a master. `methods` gives φ and ψ
that one shape, `rounds` sorts an answer's statements into iterations, and `run` follows them.
"""
