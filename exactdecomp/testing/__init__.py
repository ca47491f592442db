"""Hypothesis strategies and theorem checks."""
