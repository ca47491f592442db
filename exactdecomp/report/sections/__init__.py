"""The parts that reports share.

problem.title, problem.problem_section      the heading, and the problem as we understood it
tableau.tableau_block                       any tableau, in the style that the user asked for
simplex.run_blocks                          a simplex run, with the reason for each pivot
tables.iteration_table, tables.abridged     the bounds table; the ends of a long list
tables.point, tables.expression             a vector or a sum, cut short when it is long
answer.answer_section, proof.proof_section  the end of every solver's report
proof.weighted_sum                          rows times weights, added up
"""
