"""What is shown to someone else: the report and the slides, from one story."""
