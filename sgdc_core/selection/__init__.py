"""A part of a planned list, and the ways to choose one."""
