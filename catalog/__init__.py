"""Coherent systems: their catalog, signatures, repairs and stochastic orders."""

__version__ = "1.0.0"
