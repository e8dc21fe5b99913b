"""Certified signs of functions. Knows nothing of reliability."""
