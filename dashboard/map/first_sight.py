"""Lets a visit's first map be drawn before its first chart, whose library holds the browser for a second."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from dashboard.work.state import session

_watch = st.components.v2.component(
    "sgdc_first_sight", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def _drawn() -> None:
    session().choices["map_drawn"] = True


@st.fragment  # so that the rest of the page, with any notice, stays as it is
def after_the_map(draw: Callable[[], None], height: int) -> None:
    if session().choices.get("map_drawn"):
        draw()
    else:
        _watch(key="first-sight", height=height, on_drawn_change=_drawn)
