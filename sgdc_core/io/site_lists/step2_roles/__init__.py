"""From a table to its columns' roles. `guess.find_roles` is the way in."""
