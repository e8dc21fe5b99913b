"""Structure functions, their notation, counts and canonical forms."""
