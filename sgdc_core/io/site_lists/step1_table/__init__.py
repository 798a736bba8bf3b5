"""From a file to a table of text. `formats.read_table` is the way in."""
