"""Keeps the address bar in step with the work, and follows Back and Forward through the places visited."""

from pathlib import Path

import streamlit as st

from dashboard.work import address
from dashboard.work.state import session

_watch = st.components.v2.component(
    "sgdc_history", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def _went_back() -> None:
    if query := st.session_state["history"].get("went"):
        address.go_back_to(session(), str(query))


def follow_history() -> None:
    _watch(key="history", on_went_change=_went_back, on_reconnected_change=lambda: None)
    shown, choices = st.query_params.to_dict(), session().choices
    shown.pop("view", None)  # the browser keeps that one itself, so that a pan asks nothing of the server
    parameters = address.parameters_of(session())
    # Back and Forward run the page once before `_went_back` is heard. That run must leave the address alone.
    is_elsewhere = any(shown.get(name, parameters[name]) != parameters[name] for name in ("lat", "lon"))
    if parameters != choices.get("address") or (parameters != shown and not is_elsewhere):
        st.query_params.from_dict(parameters)
        choices["address"] = parameters
