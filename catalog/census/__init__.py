"""Enumeration of systems and of signature classes."""
