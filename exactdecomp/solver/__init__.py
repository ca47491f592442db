"""The tableau, pivot rules, primal and dual simplex, branch and bound, and the sparse path."""
