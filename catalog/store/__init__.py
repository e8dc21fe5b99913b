"""The SQLite catalog: schema, build, queries and verification."""
