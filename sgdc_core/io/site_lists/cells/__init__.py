"""What one header or one cell says."""
