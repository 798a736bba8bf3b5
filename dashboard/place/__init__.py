"""The Map page's panel: one place's answer, a file for each of its tabs, and places side by side."""
