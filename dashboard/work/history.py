"""Keeps the address bar in step with the work, and follows Back and Forward through the places visited."""

from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.work import address
from dashboard.work.visit import current

_watch = st.components.v2.component(
    "sgdc_history", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def follow_history() -> None:
    _watch(key="history", on_reconnected_change=lambda: None)
    shown, run = st.query_params.to_dict(), get_script_run_ctx()
    if run and run.is_history_navigation:
        address.go_back_to(current(), shown)
    shown.pop("view", None)  # the browser keeps that one itself, so that a pan asks nothing of the server
    if (parameters := address.parameters_of(current())) != shown:
        st.query_params.from_dict(parameters)
