"""Judges of final answers. They take a `Key`, so they serve for subproblems and masters too."""
