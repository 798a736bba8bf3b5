"""What a link achieves: both directions, their availability, and the study's three cases."""
