"""Users' files: tables, networks and fault trees."""
