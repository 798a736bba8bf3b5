"""The script that Streamlit runs for each of a visitor's actions."""

from dashboard.shell import run

run()
