"""The parts that reports share.

- problem: the heading, and the problem as we understood it
- tableau: any tableau, in the style that the user asked for
- simplex, reasons: a simplex run, and why it takes each step
- branching: a branch-and-bound tree
- tables: the bounds table, and vectors and sums that are cut short when they are long
- answer, proof: the end of every solver's report, and rows times weights added up
- region: the picture of a result in two variables
"""
