"""The pipeline from a table of places to a table of answers."""
