"""Results as sentences, figures and colours, the same on every page and in every file."""
