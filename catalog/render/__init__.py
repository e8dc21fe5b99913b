"""Tables, graphs and files out. Knows nothing of reliability."""
