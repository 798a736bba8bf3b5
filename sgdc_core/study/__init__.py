"""The source study's printed tables and its other equations."""
