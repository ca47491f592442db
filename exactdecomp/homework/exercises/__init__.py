"""Exercises made to order.

A recipe gives a problem with blanks, and counts what keeps a filled one from being the exercise
asked for. `search` changes one number at a time until nothing does.
"""
