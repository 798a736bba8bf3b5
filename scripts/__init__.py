"""Development programs: rebuild data/, take screenshots, get a browser. The Makefile runs them."""
