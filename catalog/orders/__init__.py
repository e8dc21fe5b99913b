"""Stochastic orders: criteria, verdicts and Hasse diagrams."""
