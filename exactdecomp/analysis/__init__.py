"""What follows from an optimal basis: duality, ranges, restarts, parametric analysis, conflicts.

A result's attributes with a leading underscore hold the working that its report shows. They are
for the builders in report/, and no part of the public interface.
"""
