"""Many sites and the whole country: what fits, where, and on which gateway."""
