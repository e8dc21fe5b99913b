"""Plots, and the literature's tables and figures."""
