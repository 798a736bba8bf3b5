"""What can be worked out from a plan: remedies, the curve, fairness, changes and the range."""
