"""Reading lists of sites. Every format becomes a table of text, then sites."""
