"""The parts of the Lagrange, Dantzig-Wolfe and Benders reports."""
