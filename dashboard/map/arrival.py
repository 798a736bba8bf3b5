"""A visit's first run draws only the map and the sentence: the libraries of the controls and the chart
would hold the browser for over a second. Once the map is drawn, a second run brings the rest."""

from pathlib import Path

import streamlit as st

_watch = st.components.v2.component(
    "sgdc_arrival", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def run_again_after_the_map() -> None:
    """Have the browser ask for a second run once it has drawn the map."""
    _watch(key="arrival", on_drawn_change=lambda: None)
