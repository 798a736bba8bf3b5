"""The release. pyproject.toml reads it from here, so a checkout that is not installed knows it too."""

VERSION = "1.4.0"
