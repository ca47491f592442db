"""Textbook notation: problems as people type or paste them.

Each stage can be used alone:

    scanning.scan           text to tokens; Unicode and LaTeX become plain symbols
    numerals.tokenize       the same, with "1,5" and "2e1" settled and every number valued
    expressions             tokens to numbers, linear expressions and comparisons
    reader.parse_textbook   text to a Problem, also from the middle of another file
"""
