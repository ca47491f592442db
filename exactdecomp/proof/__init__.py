"""Certificates and the verifier. This package imports the model and nothing else."""
