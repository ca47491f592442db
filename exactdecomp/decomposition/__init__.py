"""Block structure, Lagrangian relaxation, Dantzig-Wolfe and Benders."""
