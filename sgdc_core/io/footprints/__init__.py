"""Reading an operator's footprints."""
