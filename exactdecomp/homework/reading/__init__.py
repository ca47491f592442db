"""Answers as students type them, to statements. Nothing here knows what is right.

reader.read_answer goes through the lines. Blocks (tableaux, dictionaries, written problems and
iteration tables) take several; any other line is a sentence of one or more claims.
"""
