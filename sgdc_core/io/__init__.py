"""Readers and writers. The dashboard and the command line share them."""
