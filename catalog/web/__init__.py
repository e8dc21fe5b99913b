"""The explorer: the catalog as a read-only web service."""
