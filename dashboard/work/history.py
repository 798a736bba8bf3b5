"""Keeps the address bar in step with the work, and follows Back and Forward through the places visited."""

from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.work import address
from dashboard.work.visit import current, visit

_watch = st.components.v2.component(
    "sgdc_history", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def follow_history() -> None:
    """Go to the place that Back or Forward led to, then write the work into the address."""
    _watch(key="history", on_reconnected_change=lambda: None)
    in_address = st.query_params.to_dict()
    run = get_script_run_ctx()
    if run and run.is_history_navigation:
        address.go_back_to(current(), in_address)
    parameters = address.parameters_of(current())
    if visit().page == "brazil" and current().view_state.area:
        parameters["area"] = str(current().view_state.area)
    # The browser keeps the view up to date, so that a pan asks nothing of the server.
    if "view" in in_address:
        parameters["view"] = in_address["view"]
    if "sites" in in_address and visit().keeping.needs_linked_list:
        parameters["sites"] = in_address["sites"]
    if parameters != in_address:
        st.query_params.from_dict(parameters)
