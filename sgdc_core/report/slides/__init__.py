"""The deck. `deck.py` says what is on each slide; the rest draws it with PowerPoint's own parts."""
