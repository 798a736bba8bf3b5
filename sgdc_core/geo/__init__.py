"""Positions on the Earth, and Brazil's places."""
