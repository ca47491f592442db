"""Grading a class: finding the submissions, checking each, and scoring it by a rubric."""
