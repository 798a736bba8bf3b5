"""Finding a place from what someone types, for the search box and for `sgdc site`."""
