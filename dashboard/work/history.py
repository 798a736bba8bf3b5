"""Keeps the address bar in step with the work, and follows Back and Forward through the places visited.

This is the one file that uses a private part of Streamlit: only its run context tells Back from a click.
"""

from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from dashboard.work import query_params
from dashboard.work.session import current, session

_watch = st.components.v2.component(
    "sgdc_history", js=Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
)


def follow_history() -> None:
    """Go to the place that Back or Forward led to, then write the work into the address."""
    _watch(key="history", on_reconnected_change=lambda: None)
    in_address = st.query_params.to_dict()
    run = get_script_run_ctx()
    if run and run.is_history_navigation:
        query_params.go_back_to(current(), in_address)
    parameters = query_params.parameters_of(current())
    if session().page == "brazil" and current().view_state.area:
        parameters["area"] = str(current().view_state.area)
    # The browser keeps the view up to date, so that a pan asks nothing of the server.
    if "view" in in_address:
        parameters["view"] = in_address["view"]
    # It also takes a link's list out, once it has stored that.
    if "sites" in in_address and current().sites_version == 1:
        parameters["sites"] = in_address["sites"]
    if parameters != in_address:
        st.query_params.from_dict(parameters)
