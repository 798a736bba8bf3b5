"""All that makes a map: its frame, what it shows, and the scripts and styles that draw it."""
