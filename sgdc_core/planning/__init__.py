"""The plan itself: which sites of a list fit in their beams, in what order, and with which dish."""
