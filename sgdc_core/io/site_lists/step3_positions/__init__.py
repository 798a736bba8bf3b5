"""From roles to each row's position. `rows.place_rows` is the way in."""
