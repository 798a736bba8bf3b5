"""Map files, read into one plain form in degrees, for site lists and for footprints."""
