"""The programs that rebuild data/. Run them from the repository root: ``make data``."""
