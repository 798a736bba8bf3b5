"""SGDC-1 and its ground segment: antennas, beams, gateways and modes."""
