"""The public calls: they take text or systems, and return results that describe themselves."""
