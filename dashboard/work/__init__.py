"""All that keeps a visitor's work: its state, its address, and its answers."""
