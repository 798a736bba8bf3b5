"""The country and the network as wholes, whatever the list."""
