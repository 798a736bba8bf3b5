"""The Streamlit dashboard. It holds no physics, and nothing in it is public API."""
