"""The decks: `deck.py` for a selection of sites, and `area_deck.py` for an area. The rest draws them."""
